/** What a bare `xsltkit` prints. */
export function summary(commands: readonly string[]): string {
  return `Usage: xsltkit [flags] STYLESHEET SOURCE...

  xsltkit style.xsl in.xml -o out.html     Transform XML, HTML or JSON with XSLT
  xsltkit builtin:feed-to-html feed.xml    Use a bundled stylesheet
  xsltkit query '//item/title' feed.xml    Print what an XPath expression selects
  xsltkit serve                            Run the service and its playground
  xsltkit proxy http://localhost:3000      Render a site's XSLT pages for browsers

Commands: ${commands.join(', ')}
See xsltkit --help for the flags, or xsltkit COMMAND --help.`;
}
