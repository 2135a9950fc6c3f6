export interface ParityCase {
  name: string;
  /** Command lines for xsltproc, run in order in one folder. `in/` is the folder of inputs. No argument has a space. */
  steps: string[];
}

const DOCBOOK = '/usr/share/xml/docbook/stylesheet/docbook-xsl';
const SCHEMATRON = '/usr/lib/python3/dist-packages/lxml/isoschematron/resources/xsl';
const ISO = `${SCHEMATRON}/iso-schematron-xslt1`;
const ANT = '/usr/share/ant/etc';
const YELP = '/usr/share/yelp-xsl/xslt';
const BISON = '/usr/share/bison/xslt';
const SCAP = '/usr/share/openscap/xsl';

const BOOK = 'in/docbook/book.xml';
const REFENTRY = 'in/docbook/refentry.xml';

const STEPS: Record<string, string[]> = {
  'docbook-chunk-refentry': [`${DOCBOOK}/html/chunk.xsl ${REFENTRY}`],
  'docbook-chunk-book': [`--xinclude -o site/ --param generate.manifest 1 ${DOCBOOK}/html/chunk.xsl ${BOOK}`],
  'docbook-manpages': [`http://docbook.sourceforge.net/release/xsl/current/manpages/docbook.xsl ${REFENTRY}`],
  'docbook-manpages-book': [
    `--xinclude --param man.output.in.separate.dir 1 --param man.charmap.use.subset 0 ${DOCBOOK}/manpages/docbook.xsl ${BOOK}`,
  ],
  'docbook-xhtml-profile': [
    `--xinclude --stringparam profile.os linux --param section.autolabel 1 ${DOCBOOK}/xhtml/profile-docbook.xsl ${BOOK}`,
  ],
  'docbook-xhtml5': [
    `--xinclude -o book.xhtml --stringparam l10n.gentext.language de ${DOCBOOK}/xhtml5/docbook.xsl ${BOOK}`,
  ],
  'docbook-fo': [`--xinclude --param fop1.extensions 1 --stringparam paper.type A4 ${DOCBOOK}/fo/docbook.xsl ${BOOK}`],
  'docbook-epub': [`--xinclude ${DOCBOOK}/epub/docbook.xsl ${BOOK}`],
  'docbook-epub3': [`--xinclude --stringparam base.dir book/OEBPS/ ${DOCBOOK}/epub3/chunk.xsl ${BOOK}`],
  'docbook-htmlhelp': [`--xinclude ${DOCBOOK}/htmlhelp/htmlhelp.xsl ${BOOK}`],
  'docbook-5': [`${DOCBOOK}/html/docbook.xsl in/docbook/article-5.xml`],
  'docbook-titlepage': [`${DOCBOOK}/template/titlepage.xsl ${DOCBOOK}/fo/titlepage.templates.xml`],
  'docbook-wordml': [
    `--stringparam wordml.template ${DOCBOOK}/roundtrip/template.xml ${DOCBOOK}/roundtrip/dbk2wordml.xsl in/docbook/article-5.xml`,
  ],
  'gtk-doc': [
    `--xinclude --stringparam gtkdoc.bookname tides --stringparam gtkdoc.version 1.33 /usr/share/gtk-doc/data/gtk-doc.xsl ${BOOK}`,
  ],
  'yelp-docbook': [`--xinclude ${YELP}/docbook/html/db2html.xsl ${BOOK}`],
  'yelp-mallard': [
    `-o pages.cache ${YELP}/mallard/cache/mal-cache.xsl in/mallard/pages.xml`,
    `-o html/ --path . --stringparam mal.cache.file pages.cache ${YELP}/mallard/html/mal2html.xsl in/mallard/index.page in/mallard/gauges.page`,
    `-o xhtml/ --path . --stringparam mal.cache.file pages.cache ${YELP}/mallard/html/mal2xhtml.xsl in/mallard/gauges.page`,
  ],
  schematron: [
    `-o included.sch ${ISO}/iso_dsdl_include.xsl in/schematron/orders.sch`,
    `-o expanded.sch ${ISO}/iso_abstract_expand.xsl included.sch`,
    `-o svrl.xsl ${ISO}/iso_svrl_for_xslt1.xsl expanded.sch`,
    'svrl.xsl in/schematron/orders.xml',
    `-o plain.xsl --stringparam phase prices ${ISO}/iso_schematron_skeleton_for_xslt1.xsl expanded.sch`,
    'plain.xsl in/schematron/orders.xml',
    `${SCHEMATRON}/XSD2Schtrn.xsl in/schematron/orders.xsd`,
  ],
  'further-results': [
    'in/documents/write.xsl in/reports/junit.xml',
    '-o out/main.xml in/documents/write.xsl in/reports/junit.xml',
  ],
  'ant-junit': [`${ANT}/junit-noframes.xsl in/reports/junit.xml`],
  'ant-checkstyle': [`${ANT}/checkstyle/checkstyle-text.xsl in/reports/checkstyle.xml`],
  nmap: ['/usr/share/nmap/nmap.xsl in/reports/nmap.xml'],
  bison: ['text', 'dot', 'xhtml'].map((format) => `${BISON}/xml2${format}.xsl in/reports/bison.xml`),
  openscap: [
    `-o benchmark.xml --stringparam reverse_DNS org.example ${SCAP}/xccdf_1.1_to_1.2.xsl in/reports/xccdf.xml`,
    `${SCAP}/xccdf-guide.xsl benchmark.xml`,
    `${SCAP}/xccdf-report.xsl benchmark.xml`,
  ],
};

export const CASES: ParityCase[] = Object.entries(STEPS).map(([name, steps]) => ({ name, steps }));
