<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="html" indent="yes"/>

  <xsl:template match="/menu">
    <html lang="en">
      <head>
        <title><xsl:value-of select="@place"/></title>
        <style>
          body { max-width: 28rem; margin: 1.5rem auto; padding: 0 1.25rem }
          body { font: 15px/1.4 Georgia, serif; color: #33291f; background: #fffcf5 }
          h1 { margin: 0; font-weight: normal; text-align: center }
          h2 { margin: 1.5rem 0 .25rem; font: 600 11px system-ui; color: #a3541b }
          h2 { letter-spacing: .14em; text-transform: uppercase }
          ul { margin: 0; padding: 0 }
          li { display: flex; gap: .6em; align-items: baseline; padding: .45rem 0 }
          li + li { border-top: 1px dotted #d9ccb4 }
          small { padding: 1px 7px; border-radius: 1em; white-space: nowrap }
          small { font: 11px system-ui; color: #35602c; background: #e6f0dc }
          b { margin-left: auto; font-weight: normal }
        </style>
      </head>
      <body>
        <h1><xsl:value-of select="@place"/></h1>
        <xsl:apply-templates select="course"/>
      </body>
    </html>
  </xsl:template>
</xsl:stylesheet>
