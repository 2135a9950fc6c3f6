// Valid inputs that the fuzzer starts from, and the words that it puts into them.
import { readdirSync, readFileSync } from 'node:fs';

const words = (text: string): string[] => text.split(/\s+/);

export const XML_WORDS =
  words(`<a> </a> <a/> <!-- --> <![CDATA[ ]]> <? ?> <?xml &amp; &e; &markup; &external; &#x10FFFF;
  &#0; &#xD800; &# xmlns xmlns:p="urn:p" xmlns="" xmlns:xml= xml:space="preserve" xml:base="../" xml:id="i" p: version="1.1"
  encoding="UTF-16" encoding="Shift_JIS" encoding="windows-1252" standalone="yes" <!DOCTYPE parse="text" xpointer="element(/1)"`);

export const DOCUMENTS = [
  `<?xml version="1.0" encoding="UTF-8" standalone="no"?><!--c--><?p d?>\r\n<a xmlns="urn:a" xmlns:p='urn:p' p:k="a&lt;&#10;\t'">t&#xE9;<![CDATA[<]]]]><p:b xmlns=""><é>😀</é></p:b ></a>\n`,
  '<?xml version="1.0" encoding="ISO-8859-1"?><!DOCTYPE a [<!ENTITY e "x&#38;#60;"><!ENTITY markup "<b k=\'&e;\'>&e;</b>"><!ENTITY external SYSTEM "entity.xml">]><a k="&e;">&markup;&external;</a>',
  '<a xmlns:xi="http://www.w3.org/2001/XInclude"><b xml:id="i"/><xi:include href="other.xml" xpointer="element(/1/1)"/><xi:include href="entity.xml" parse="text"/><xi:include href="none"><xi:fallback><xi:include xpointer="i"/></xi:fallback></xi:include></a>',
];

export const DTD_WORDS =
  words(`<!ELEMENT <!ATTLIST <!ENTITY <!NOTATION <![INCLUDE[ <![IGNORE[ <![%on;[ ]]> > %p; %on; %module;
  &e; &markup; &#37; &#38; &#60; #PCDATA #REQUIRED #IMPLIED #FIXED CDATA ID IDREFS NMTOKENS ENTITY NOTATION NDATA SYSTEM PUBLIC
  EMPTY ANY "doc.dtd" "source.xml" xmlns xmlns:p ( ) )* <!-- --> <?p?>`);

export const INTERNAL_DTD = `<!ELEMENT a (#PCDATA | b)*><!ELEMENT b ((c, d?)+ | e*)><!NOTATION n PUBLIC "-//N//EN" "n">
<!ENTITY e "x&#38;#60;"><!ENTITY markup "<b k='&e;'>&e;</b>"><!ENTITY picture SYSTEM "p.png" NDATA n><!-- c --><?p d?>
<!ENTITY % p "<!ENTITY external SYSTEM 'entity.xml'>">%p;<!ENTITY % module PUBLIC "-//M//EN" "module.ent">%module;
<!ATTLIST a id ID #IMPLIED k NMTOKENS " a  &e;b " t (x|y) "x" xmlns:p CDATA #FIXED "urn:p" n NOTATION (n) #IMPLIED>`;

export const EXTERNAL_DTD = `<?xml encoding="UTF-8"?><!ENTITY % on "INCLUDE"><!ENTITY % type "CDATA"><!ENTITY % list "v %type; 'd'">
<![%on;[<!ATTLIST b %list;><![IGNORE[ <![ nested ]]> ]]>]]>${INTERNAL_DTD}`;

export const SIDE_FILES = {
  'entity.xml': '<?xml version="1.0" encoding="UTF-8"?>text<b/>',
  'module.ent': '<!ELEMENT c EMPTY>',
  'other.xml': '<r n="0"><a n="1" k="1">2</a></r>',
};

export const XPATH_WORDS =
  words(`/ // . .. :: [ ] [1] [last()] ( ) () | and or div mod != <= @* p: p:* $v $none ancestor:: namespace::
  following:: preceding:: node() text() processing-instruction( id( key('k1', current() document( document('') sum( count(
  format-number( system-property( function-available( element-available( unparsed-entity-uri( generate-id( exsl:node-set(`);

export const PICTURES = [
  '#,##0.00',
  '0%',
  '0.0‰',
  "'#'0;(0)",
  '¤#.#',
  '000,000.###;-#',
  '1.1',
  '(a)',
  'I-i.A',
  '001',
  'α',
  '๑',
  '一',
];

export const PICTURE_WORDS = words("# 0 , . ; % ‰ ¤ ' '' E - 1 01 a A i I ア א ა 𝟏 ٠١");

export const CATALOG = `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog" prefer="public">
<public publicId="-//A//EN" uri="a.dtd"/><system systemId="urn:a" uri="a%20b.dtd"/><uri name="urn:u" uri="u.xsl"/>
<group xml:base="sub/" prefer="system"><rewriteSystem systemIdStartString="urn:r:" rewritePrefix="../r/"/>
<rewriteURI uriStartString="urn:r:" rewritePrefix="r/"/><systemSuffix systemIdSuffix=".dtd" uri="s"/><uriSuffix uriSuffix=".xsl" uri="s"/></group>
<delegatePublic publicIdStartString="-//D" catalog="next.xml"/><delegateSystem systemIdStartString="urn:d" catalog="catalog.xml"/>
<delegateURI uriStartString="urn:d" catalog="next.xml"/><nextCatalog catalog="next.xml"/><nextCatalog catalog="catalog.xml"/></catalog>`;

export const IDENTIFIERS = words(
  '-//A//EN -//D//EN urn:a urn:u urn:r:x urn:d:x x.dtd x.xsl urn:publicid:-:A:EN urn:publicid:%2B%3 none',
);

export const CATALOG_WORDS = [
  ...IDENTIFIERS,
  ...words('% %zz :// //[ ../ # xml:base="" xml:base="::" catalog.xml <group> </group>'),
];

/** The files of each of the project's stylesheet cases. */
export function stylesheetCases(): Record<string, string>[] {
  const cases = new URL('../../test/cases/', import.meta.url);
  return readdirSync(cases).map((name) => {
    const files = readdirSync(new URL(name, cases)).filter((file) => /\.(xsl|xml|dtd)$/.test(file));
    return Object.fromEntries(files.map((file) => [file, readFileSync(new URL(`${name}/${file}`, cases), 'utf8')]));
  });
}
