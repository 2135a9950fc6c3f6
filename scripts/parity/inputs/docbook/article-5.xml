<?xml version="1.0" encoding="UTF-8"?>
<article xmlns="http://docbook.org/ns/docbook" xmlns:xlink="http://www.w3.org/1999/xlink" version="5.0" xml:lang="fr" xml:id="marees">
  <info><title>Les marées</title><author><orgname>Example</orgname></author><abstract><para>Résumé.</para></abstract></info>
  <section xml:id="flot">
    <title>Le flot</title>
    <para>Voir <xref linkend="jusant"/> et <link xlink:href="https://example.org/marée">l’annuaire</link> : <tag class="starttag">port</tag>.</para>
    <itemizedlist><listitem><para>Un <emphasis role="bold">mètre</emphasis></para></listitem><listitem><para>Deux</para></listitem></itemizedlist>
    <informalequation><math xmlns="http://www.w3.org/1998/Math/MathML"><mi>h</mi><mo>=</mo><mspace width="1em"/><mn>2</mn></math></informalequation>
  </section>
  <section xml:id="jusant">
    <title>Le jusant</title>
    <informaltable><tgroup cols="2"><tbody><row><entry><para>Brest</para></entry><entry><para>5,9</para></entry></row></tbody></tgroup></informaltable>
    <programlisting>a &lt; b
  c</programlisting>
  </section>
</article>
