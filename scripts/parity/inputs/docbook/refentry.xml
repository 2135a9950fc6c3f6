<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE refentry PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd" [
<!ENTITY tide "<command>tide</command>">
]>
<refentry id="tide.1">
  <refentryinfo>
    <productname>Tides</productname>
    <corpauthor>Example harbour office</corpauthor>
    <copyright><year>2021</year><year>2022</year><year>2023</year><holder>Example harbour office</holder></copyright>
    <legalnotice><para>This page is test data &amp; describes no real program.</para></legalnotice>
  </refentryinfo>
  <refmeta>
    <refentrytitle>tide</refentrytitle><manvolnum>1</manvolnum>
    <refmiscinfo class="manual">Harbour commands</refmiscinfo><refmiscinfo class="version">2.4</refmiscinfo>
  </refmeta>
  <refnamediv><refname>tide</refname><refname>tide-table</refname><refpurpose>predict high &amp; low water</refpurpose></refnamediv>
  <refsynopsisdiv>
    <cmdsynopsis>
      <command>tide</command>
      <arg choice="opt" rep="repeat">-v</arg>
      <group choice="req"><arg choice="plain">--from <replaceable>date</replaceable></arg><arg choice="plain">--now</arg></group>
      <sbr/><arg choice="plain" rep="repeat"><replaceable>port</replaceable></arg>
    </cmdsynopsis>
    <funcsynopsis>
      <funcsynopsisinfo>#include &lt;tide.h&gt;</funcsynopsisinfo>
      <funcprototype>
        <funcdef>double <function>tide_height</function></funcdef>
        <paramdef>const char *<parameter>port</parameter></paramdef>
        <paramdef>int <parameter>(*clock)</parameter><funcparams>void *</funcparams></paramdef>
        <varargs/>
      </funcprototype>
    </funcsynopsis>
  </refsynopsisdiv>
  <refsect1 id="description">
    <title>Description</title>
    <para>&tide; sums harmonics&mdash;up to 37 of them&nbsp;&hellip; It knows Brest, Århus, Gdańsk and 横浜, to ±0.1 m.
      .A line may begin with a dot, 'an apostrophe or a back\slash.<footnote><para>See
      <ulink url="https://example.org/tides?port=Århus&amp;unit=m s">the tables</ulink>.</para></footnote></para>
    <note><para>Heights are <emphasis>above</emphasis> <quote>chart <quote>datum</quote></quote>; see <xref linkend="options"/>.</para></note>
    <refsect2>
      <title>Exit status</title>
      <table frame="all">
        <title>Codes</title>
        <tgroup cols="3">
          <colspec colname="a" colwidth="1*"/><colspec colname="b" colwidth="2.5*"/><colspec colname="c" align="right"/>
          <thead><row><entry>Code</entry><entry namest="b" nameend="c">Meaning</entry></row></thead>
          <tbody>
            <row><entry morerows="1">0</entry><entry>Done</entry><entry>1</entry></row>
            <row><entry><para>Done, <literal>--quiet</literal></para></entry><entry/></row>
          </tbody>
        </tgroup>
      </table>
    </refsect2>
  </refsect1>
  <refsect1 id="options">
    <title>Options</title>
    <variablelist>
      <varlistentry>
        <term><option>-v</option></term><term><option>--verbose</option></term>
        <listitem><para>Say more.<indexterm><primary>verbosity</primary></indexterm></para>
          <itemizedlist><listitem><para>once: ports</para></listitem><listitem><para>twice: terms</para></listitem></itemizedlist></listitem>
      </varlistentry>
      <varlistentry>
        <term><envar>TIDE_PATH</envar></term>
        <listitem><orderedlist numeration="lowerroman"><listitem><para><filename>~/.tide</filename></para></listitem>
          <listitem><para><filename class="directory">/etc/tide</filename></para></listitem></orderedlist></listitem>
      </varlistentry>
    </variablelist>
    <example><title>A week at Brest</title>
<screen><prompt>$ </prompt><userinput>tide --now brest | head -n 2</userinput>
	04:12  6.85 <![CDATA[<high>]]>
.10:31  1.20</screen></example>
  </refsect1>
  <refsect1><title>See also</title><para><citerefentry><refentrytitle>date</refentrytitle><manvolnum>1</manvolnum></citerefentry>,
    <email>tides@example.org</email></para></refsect1>
</refentry>
