<?xml version="1.0" encoding="UTF-8"?>
<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
  <url>
    <loc>https://tides.example.org/</loc>
    <lastmod>2026-03-21T07:40:00+00:00</lastmod>
    <changefreq>daily</changefreq>
    <priority>1.0</priority>
  </url>
  <url>
    <loc>https://tides.example.org/2026/logbooks?part=1&amp;view=full</loc>
    <lastmod>2026-02-26</lastmod>
    <priority>0.6</priority>
  </url>
  <url>
    <loc>https://tides.example.org/about</loc>
  </url>
</urlset>
