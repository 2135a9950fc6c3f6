<?xml version="1.0"?>
<!-- Writes further results in each way that libxslt has. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:exsl="http://exslt.org/common"
  xmlns:saxon="http://icl.com/saxon" xmlns:xt="http://www.jclark.com/xt"
  xmlns:redirect="org.apache.xalan.xslt.extensions.Redirect" xmlns:kept="urn:kept"
  extension-element-prefixes="exsl saxon xt redirect">
  <xsl:output encoding="ISO-8859-1" indent="yes" cdata-section-elements="b" doctype-system="main.dtd"/>

  <xsl:template name="page">
    <html><head><title>é€</title></head><body><p title="é">a<br/></p><b>x</b><i>&lt;</i></body></html>
  </xsl:template>

  <xsl:template match="/">
    <main>
      <exsl:document href="plain.xml"><a t="é"><b>é</b><xsl:comment>c</xsl:comment></a></exsl:document>
      <exsl:document href="no-method.html"><xsl:call-template name="page"/></exsl:document>
      <exsl:document href="no-method-doctype.html" doctype-public="p"><xsl:call-template name="page"/></exsl:document>
      <exsl:document href="page.html" method="html"><xsl:call-template name="page"/></exsl:document>
      <exsl:document href="flat.html" method="html" indent="no" encoding="US-ASCII"><xsl:call-template name="page"/></exsl:document>
      <exsl:document href="version-1.html" method="html" version="1.0"><xsl:call-template name="page"/></exsl:document>
      <exsl:document href="version-5.html" method="html" version="5"><xsl:call-template name="page"/></exsl:document>
      <exsl:document href="cdata.xml" method="xml" cdata-section-elements="i" indent="yes" standalone="yes" version="1.1"><xsl:call-template name="page"/></exsl:document>
      <exsl:document href="empty-settings.xml" method="xml" doctype-public="" doctype-system=""><a/></exsl:document>
      <exsl:document href="bare.xml" omit-xml-declaration="yes" indent="no"><a/><a/></exsl:document>
      <exsl:document href="text.txt" method="text" encoding="UTF-16"><xsl:call-template name="page"/></exsl:document>
      <exsl:document href="nothing.xml"/>
      <exsl:document href="nothing.txt" method="text"/>
      <exsl:document href="twice.xml"><first/></exsl:document>
      <exsl:document href="twice.xml"><second/></exsl:document>
      <exsl:document href="a b é.xml"><a/></exsl:document>
      <exsl:document href="d%20e.xml"><a/></exsl:document>
      <exsl:document href="deep/er/outer.xml"><outer><exsl:document href="inner.xml"><inner/></exsl:document></outer></exsl:document>
      <xsl:variable name="unused"><exsl:document href="variable.xml"><a/></exsl:document></xsl:variable>
      <saxon:output href="saxon.xml"><a/></saxon:output>
      <saxon:output file="saxon-file.xml"><a/></saxon:output>
      <xt:document href="xt.xml"><a/></xt:document>
      <xsl:document href="draft.xml"><a/></xsl:document>
      <redirect:write select="'redirect.xml'"><a/></redirect:write>
      <redirect:write file="redirect.xml" append="true"><c/></redirect:write>
    </main>
  </xsl:template>
</xsl:stylesheet>
