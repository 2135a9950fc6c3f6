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
:root{color-scheme:light dark;--paper:#faf7f2;--band:#f3ebdd;--ink:#221d17;--soft:#675e52;--rule:#e4dbcb;--passed:#17702f;--failed:#bd1f2a;--skipped:#805a00}
@media(prefers-color-scheme:dark){:root{--paper:#171513;--band:#211d19;--ink:#f1ebe1;--soft:#b0a697;--rule:#37312a;--passed:#56d364;--failed:#ff7b72;--skipped:#e3b341}}
body{margin:0;border-top:5px solid var(--passed);background:var(--paper);color:var(--ink);font:1rem/1.5 system-ui,sans-serif;overflow-wrap:anywhere}
header,main{padding:2rem max(1.25rem,50% - 30rem)}header{padding-top:3rem;background:var(--band);border-bottom:1px solid var(--rule)}
h1{margin:0;font:700 clamp(1.9rem,6vw,2.8rem)/1.1 Charter,"Iowan Old Style",Georgia,serif;letter-spacing:-.015em}
body:has(.case .failed,details>pre){border-color:var(--failed)}
.totals{display:flex;flex-wrap:wrap;gap:.75rem;margin:1.5rem 0 0;padding:0;list-style:none;color:var(--soft)}
.totals li{flex:1 0 5rem;padding:.7rem 1rem;border:1px solid var(--rule);border-radius:.6rem;background:var(--paper)}
.totals b{display:block;font-size:1.75rem;line-height:1.2}b{color:var(--ink)}
.passed{color:var(--passed)}.failed{color:var(--failed)}.skipped{color:var(--skipped)}
details{border-bottom:1px solid var(--rule)}details[open]{padding-bottom:.75rem}
summary{padding:.8rem 0;font-weight:600;cursor:pointer}small{color:var(--soft);font-weight:400}
.case{display:grid;grid-template-columns:4.5rem 1fr auto;align-items:baseline;gap:0 .75rem;margin:0 0 .6rem 1rem;font-size:.9rem}
.case b{font-size:.7rem;letter-spacing:.08em;text-transform:uppercase}
pre{grid-column:2/-1;margin:.4rem 0 0;padding:.6rem .85rem;border-left:3px solid var(--rule);background:var(--band);white-space:pre-wrap}
.failed~pre,details>pre{border-color:var(--failed)}
</style>
      </head>
      <body>
        <header>
          <h1><xsl:value-of select="$title"/></h1>
          <ul class="totals">
            <li><b><xsl:value-of select="count($cases)"/></b> tests</li>
            <li><b class="passed"><xsl:value-of select="count($cases) - $failed - $skipped"/></b> passed</li>
            <li><b class="failed"><xsl:value-of select="$failed"/></b> failed</li>
            <li><b class="skipped"><xsl:value-of select="$skipped"/></b> skipped</li>
            <xsl:if test="$broken"><li><b class="failed"><xsl:value-of select="$broken"/></b> suite errors</li></xsl:if>
            <li><b><xsl:value-of select="format-number(sum($cases/@time[. >= 0]), '0.00')"/></b> seconds</li>
          </ul>
        </header>
        <main>
          <xsl:apply-templates select="(testsuites | //testsuite)[testcase or failure or error]">
            <xsl:sort select="not(failure or error or testcase[failure or error])"/>
          </xsl:apply-templates>
        </main>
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
