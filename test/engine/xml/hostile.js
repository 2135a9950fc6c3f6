const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');

/** Entities `e0` to `e{levels}`, each of which uses the one before ten times. */
const nested = (first, levels = 12, mark = '&', percent = '') =>
  `<!ENTITY ${percent}e0 "${first}">${times(levels, (n) => `<!ENTITY ${percent}e${n + 1} "${`${mark}e${n};`.repeat(10)}">`)}`;
const chain = (mark, percent = '') =>
  `<!ENTITY ${percent}e0 "">${times(5000, (n) => `<!ENTITY ${percent}e${n + 1} "${mark}e${n};">`)}`;
const big = () => `<!ENTITY e "${'x'.repeat(100_000)}">`;
const EXTERNAL = '<!DOCTYPE a SYSTEM "a.dtd"><a/>';

/** Inputs past the default limits: the limit's name, and a function that gives the document and its other files. */
export const HOSTILE = {
  'deep elements': ['elementDepth', () => ['<a>'.repeat(1_000_000)]],
  'many attributes': ['attributes', () => [`<a${times(200_000, (n) => ` a${n}=""`)}/>`]],
  'many namespaces': ['attributes', () => [`<a${times(200_000, (n) => ` xmlns:a${n}="u"`)}/>`]],
  'nested entities': ['entityBytes', () => [`<!DOCTYPE a [${nested('lol')}]><a>&e12;</a>`]],
  'nested empty entities': ['entityBytes', () => [`<!DOCTYPE a [${nested('')}]><a>&e12;</a>`]],
  'nested entities with elements': [
    'entityBytes',
    () => [`<!DOCTYPE a [${nested('<b/>x'.repeat(1000))}]><a>&e12;</a>`],
  ],
  'nested entities in an attribute': ['entityBytes', () => [`<!DOCTYPE a [${nested('lol')}]><a b="&e12;"/>`]],
  'nested entities in a default': [
    'entityBytes',
    () => [`<!DOCTYPE a [${nested('')}<!ATTLIST a b CDATA "&e12;">]><a/>`],
  ],
  'nested parameter entities': ['entityBytes', () => [EXTERNAL, { 'a.dtd': nested('lol', 12, '%', '% ') }]],
  'nested declarations': ['entityBytes', () => [`<!DOCTYPE a [${nested('<!---->', 12, '&#37;', '% ')}%e12;]><a/>`]],
  'a large entity used often': ['entityBytes', () => [`<!DOCTYPE a [${big()}]><a>${'&e;'.repeat(100_000)}</a>`]],
  'a large entity in many attributes': [
    'entityBytes',
    () => [`<!DOCTYPE a [${big()}]><a>${'<b c="&e;"/>'.repeat(50_000)}</a>`],
  ],
  'a file used often': [
    'entityBytes',
    () => [`<!DOCTYPE a [<!ENTITY f SYSTEM "f">${nested('&f;')}]><a>&e12;</a>`, { f: '<b/>' }],
  ],
  'many defaults on many elements': [
    'entityBytes',
    () => [`<!DOCTYPE a [<!ATTLIST b${times(5000, (n) => ` a${n} CDATA ""`)}>]><a>${'<b/>'.repeat(100_000)}</a>`],
  ],
  'a long chain of entities': ['nesting', () => [`<!DOCTYPE a [${chain('&')}]><a>&e5000;</a>`]],
  'a long chain in an attribute': ['nesting', () => [`<!DOCTYPE a [${chain('&')}]><a b="&e5000;"/>`]],
  'a long chain of parameter entities': ['nesting', () => [`<!DOCTYPE a [${chain('&#37;', '% ')}%e5000;]><a/>`]],
};
