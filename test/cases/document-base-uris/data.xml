<d>top</d>
