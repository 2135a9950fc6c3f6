<d>sub</d>
