<?xml version="1.0" encoding="UTF-8"?>
<!-- A page for a JUnit XML report. It counts the test cases itself, since many tools leave the totals out. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="html" version="5" encoding="UTF-8" indent="no"/>

  <xsl:param name="title" select="'Test report'"/>

  <xsl:template match="/">
    <xsl:if test="not(testsuites | testsuite)">
      <xsl:message terminate="yes">This is not a JUnit report: its root is &lt;<xsl:value-of select="name(*)"/>&gt;.</xsl:message>
    </xsl:if>
    <xsl:variable name="cases" select="//testcase"/>
    <xsl:variable name="failed" select="count($cases[failure or error])"/>
    <xsl:variable name="skipped" select="count($cases[skipped and not(failure or error)])"/>
    <xsl:variable name="broken" select="count(//testsuite[failure or error])"/>
    <html lang="en">
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <title><xsl:value-of select="$title"/></title>
        <style>
:root{color-scheme:light dark;--passed:#1a7f37;--failed:#cf222e;--skipped:#8a6100}
@media(prefers-color-scheme:dark){:root{--passed:#56d364;--failed:#ff7b72;--skipped:#e3b341}}
body{max-width:58rem;margin:3rem auto;padding:0 1.25rem;font:1rem/1.5 system-ui,sans-serif;overflow-wrap:anywhere}
.totals{display:flex;flex-wrap:wrap;gap:.75rem;margin:0 0 2rem;padding:0;list-style:none}
.totals li{flex:1 0 5rem;padding:.75rem 1rem;border-radius:.5rem;background:#8882}.totals b{display:block;font-size:1.75rem}
.passed{color:var(--passed)}.failed{color:var(--failed)}.skipped{color:var(--skipped)}
summary{padding:.7rem 0;border-top:1px solid #8884;font-weight:600;cursor:pointer}small{font-weight:400;opacity:.7}
.case{display:grid;grid-template-columns:4.5rem 1fr auto;gap:0 .75rem;margin:0 0 .5rem 1rem;font-size:.9rem}
pre{grid-column:1/-1;margin:.4rem 0;padding:.75rem;border-radius:.4rem;background:#8882;white-space:pre-wrap}
</style>
      </head>
      <body>
        <h1><xsl:value-of select="$title"/></h1>
        <ul class="totals">
          <li><b><xsl:value-of select="count($cases)"/></b> tests</li>
          <li><b class="passed"><xsl:value-of select="count($cases) - $failed - $skipped"/></b> passed</li>
          <li><b class="failed"><xsl:value-of select="$failed"/></b> failed</li>
          <li><b class="skipped"><xsl:value-of select="$skipped"/></b> skipped</li>
          <xsl:if test="$broken"><li><b class="failed"><xsl:value-of select="$broken"/></b> suite errors</li></xsl:if>
          <li><b><xsl:value-of select="format-number(sum($cases/@time[. >= 0]), '0.00')"/></b> seconds</li>
        </ul>
        <xsl:apply-templates select="(testsuites | //testsuite)[testcase or failure or error]">
          <xsl:sort select="not(failure or error or testcase[failure or error])"/>
        </xsl:apply-templates>
      </body>
    </html>
  </xsl:template>

  <xsl:template match="testsuites | testsuite">
    <details>
      <xsl:if test="failure or error or testcase[failure or error]"><xsl:attribute name="open">open</xsl:attribute></xsl:if>
      <summary>
        <xsl:for-each select="ancestor::testsuite[@name != '']"><xsl:value-of select="@name"/> › </xsl:for-each>
        <xsl:value-of select="@name"/>
        <xsl:if test="not(@name != '')">Tests</xsl:if>
        <small> · <xsl:value-of select="count(testcase[not(failure or error or skipped)])"/> of <xsl:value-of select="count(testcase)"/> passed</small>
      </summary>
      <xsl:apply-templates select="failure | error | testcase"/>
    </details>
  </xsl:template>

  <xsl:template match="testcase">
    <div class="case">
      <xsl:choose>
        <xsl:when test="error"><b class="failed">error</b></xsl:when>
        <xsl:when test="failure"><b class="failed">failed</b></xsl:when>
        <xsl:when test="skipped"><b class="skipped">skipped</b></xsl:when>
        <xsl:otherwise><b class="passed">passed</b></xsl:otherwise>
      </xsl:choose>
      <span>
        <xsl:value-of select="@name"/>
        <xsl:if test="@classname != string(../@name)"><small> · <xsl:value-of select="@classname"/></small></xsl:if>
      </span>
      <small><xsl:if test="@time"><xsl:value-of select="@time"/> s</xsl:if></small>
      <xsl:apply-templates select="failure | error | skipped"/>
      <xsl:if test="failure or error"><xsl:apply-templates select="system-out | system-err"/></xsl:if>
    </div>
  </xsl:template>

  <xsl:template match="failure | error | skipped | system-out | system-err">
    <xsl:if test="@message != '' or normalize-space()">
      <pre>
        <xsl:if test="not(contains(., @message))">
          <xsl:value-of select="@message"/>
          <xsl:if test="normalize-space()"><xsl:text>&#10;</xsl:text></xsl:if>
        </xsl:if>
        <xsl:value-of select="."/>
      </pre>
    </xsl:if>
  </xsl:template>
</xsl:stylesheet>
