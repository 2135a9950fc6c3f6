<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE book PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd">
<book id="tides" lang="en" xmlns:xi="http://www.w3.org/2001/XInclude">
  <bookinfo>
    <title>Tides &amp; currents</title><subtitle>A sample “manual”</subtitle>
    <corpauthor>Example harbour office</corpauthor>
    <pubdate><?dbtimestamp format="A, d B Y, H:M:S (j U w)"?></pubdate>
    <biblioid class="isbn">000-0-00-000000-0</biblioid>
    <copyright><year>2020</year><year>2021</year><holder>Example harbour office</holder></copyright>
    <legalnotice id="legal"><para>Test data.</para></legalnotice>
    <revhistory><revision><revnumber>1.1</revnumber><date>2021-03-01</date><revremark>Neaps.</revremark></revision></revhistory>
    <abstract><para>Why the water comes &amp; goes.</para></abstract>
    <keywordset><keyword>tide</keyword><keyword>marée</keyword></keywordset>
  </bookinfo>
  <preface id="preface"><title>Preface</title>
    <epigraph><attribution>A proverb</attribution><para>Time and tide wait for no one.</para></epigraph>
    <para>Read <xref linkend="forces"/>, <xref linkend="ranges" xrefstyle="select: label quotedtitle"/>, <xref linkend="step-read"/>
      and <link linkend="tide.1">the manual page</link>.<footnote id="first-note"><para>In that order.</para></footnote></para>
  </preface>
  <part id="theory"><title>Theory</title>
    <chapter id="forces"><title>Forces</title>
      <para>The <firstterm linkend="spring">spring tide</firstterm><indexterm><primary>tide</primary><secondary>spring</secondary></indexterm>
        follows the Moon<indexterm><primary>Moon</primary><seealso>Sun</seealso></indexterm> <citation>Tables</citation>:
        M<subscript>2</subscript>, r<superscript>−3</superscript>, <trademark class="registered">Gauge</trademark>.</para>
      <sect1 id="range"><title>The <emphasis>range</emphasis></title>
        <para os="linux">On Linux press <keycombo><keycap>Ctrl</keycap><keycap>T</keycap></keycombo>.<indexterm><primary>éclipse</primary></indexterm></para>
        <para os="windows">Choose <menuchoice><guimenu><accel>V</accel>iew</guimenu><guimenuitem>Range</guimenuitem></menuchoice>.<indexterm><primary>Ebb</primary></indexterm></para>
        <table id="ranges"><title>Ranges</title><?dbhtml table-width="80%"?><?dbfo keep-together="auto"?>
          <tgroup cols="3" colsep="1">
            <colspec colname="port" colwidth="1.5in"/><colspec colname="low" colwidth="1*"/><colspec colname="high" colwidth="2*+3pt" align="char" char="."/>
            <spanspec spanname="both" namest="low" nameend="high" align="center"/>
            <thead><row><entry>Port</entry><entry spanname="both">Metres</entry></row></thead>
            <tfoot><row><entry namest="port" nameend="high">Rounded<footnote><para>To a decimetre.</para></footnote></entry></row></tfoot>
            <tbody>
              <row><entry morerows="1" valign="middle">Brest</entry><entry>2.8</entry><entry>5.9</entry></row>
              <row><entry colname="high">7.6</entry></row>
            </tbody>
          </tgroup>
        </table>
        <sect2><title>Curves</title>
          <figure id="curve"><title>One day</title>
            <mediaobject><imageobject><imagedata fileref="images/día 1.png" format="PNG" width="7.3cm" scale="33" align="center"/></imageobject>
              <textobject><phrase>Two "humps" &lt; a day</phrase></textobject></mediaobject></figure>
          <warning><para>Wind changes everything.<indexterm><primary>wind</primary><see>surge</see></indexterm></para></warning>
          <sidebar><title>Aside</title><literallayout>high
   and   low</literallayout></sidebar>
        </sect2>
      </sect1>
      <sect1 id="measuring"><title>Measuring</title>
        <procedure><step><para>Moor.</para><substeps><step id="step-read"><para>Read the staff.</para></step></substeps></step>
          <step performance="optional"><para>Wait.<indexterm><primary>12 hours</primary></indexterm></para></step></procedure>
        <example id="sum"><title>The sum</title>
<programlisting language="c">for (i = 0; i &lt; n &amp;&amp; ok; i++) <co id="loop"/>
	h += a[i] * cos(w[i] * t); <co id="term"/></programlisting>
          <calloutlist><callout arearefs="loop term"><para>Each harmonic.</para></callout></calloutlist></example>
        <orderedlist numeration="upperalpha"><listitem><para>Flood</para></listitem><listitem override="27"><para>Ebb</para></listitem></orderedlist>
        <simplelist type="vert" columns="2"><member>M2</member><member>S2</member><member>K1</member></simplelist>
        <segmentedlist><segtitle>Term</segtitle><segtitle>Hours</segtitle><seglistitem><seg>M2</seg><seg>12.42</seg></seglistitem></segmentedlist>
        <qandaset defaultlabel="number"><qandaentry><question><para>Why twice a day?</para></question><answer><para>Two bulges.</para></answer></qandaentry></qandaset>
        <classsynopsis language="java"><ooclass><modifier>public</modifier><classname>Gauge</classname></ooclass>
          <methodsynopsis><type>double</type><methodname>read</methodname><methodparam><type>long</type><parameter>time</parameter></methodparam></methodsynopsis></classsynopsis>
      </sect1>
    </chapter>
  </part>
  <reference id="commands"><title>Commands</title><xi:include href="refentry.xml"/></reference>
  <appendix id="russian" lang="ru"><title>Приливы</title><para><quote>Полная вода</quote>: <xref linkend="curve"/>.</para></appendix>
  <glossary id="terms"><glossentry id="spring"><glossterm>Spring tide</glossterm><glossdef><para>The largest.</para><glossseealso otherterm="neap"/></glossdef></glossentry>
    <glossentry id="neap"><glossterm>Neap tide</glossterm><acronym>NT</acronym><glossdef><para>The smallest.</para></glossdef></glossentry></glossary>
  <bibliography id="sources"><biblioentry id="tables"><abbrev>Tables</abbrev><title>Tide tables</title><corpauthor>Example harbour office</corpauthor><pubdate>2020</pubdate></biblioentry></bibliography>
  <index id="keywords"/>
</book>
