<cache:cache xmlns:cache="http://projectmallard.org/cache/1.0/" xmlns="http://projectmallard.org/1.0/">
  <page cache:href="index.page"/>
  <page cache:href="gauges.page"/>
</cache:cache>
