import { stylesheet, TEXT_OUTPUT } from '../../scripts/service/cases.js';

/** Where `record.js` puts the files. A batch's record and a compiled stylesheet name them by whole paths. */
export const FOLDER = '/tmp/xsltkit-sample';
/** Reached only through a proxy on loopback. */
export const FEED = 'http://feeds.example/feed.xml';

const showing = (select, attributes) =>
  stylesheet(
    `${TEXT_OUTPUT}<xsl:param name="p"/><xsl:template match="/"><xsl:value-of select="${select}"/></xsl:template>`,
    attributes,
  );

export const ECHO = showing('concat($p, /)');

export const FILES = {
  // Only a stylesheet of some size is stored.
  'one.xsl': `${showing('concat($p, /, document(/*/@see))')}<!--${'.'.repeat(20_000)}-->`,
  'two.xsl': showing('upper-case(/)', 'version="2.0"'),
  'in/a.xml': '<a see="../side.data">é</a>',
  'in/b.xml': '<b>b</b>',
  'side.data': '<s>side</s>',
};

export const BATCH = 'one.xsl in --out-dir out --skip-up-to-date --json';
