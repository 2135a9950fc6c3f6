/*
 * A file of cases has sections. `=== title` starts a case with its stylesheet: a whole one, top-level elements, or the
 * body of the root's template. Then come `--- source`, `--- with` (attributes of xsl:stylesheet), `--- NAME.EXT` (another
 * file) and last `--- gives` or `--- fails`, which `node test/engine/habits/record.js` writes from what xsltproc does.
 */
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const FOLDER = fileURLToPath(new URL('cases', import.meta.url));
const SOURCE = '<r a="1" b="2"><n>3</n><n>1</n><!--c--><s>b<i>A</i></s><?p d?><s>a</s><e/></r>';
const EXTENSIONS = {
  exsl: 'http://exslt.org/common',
  crypto: 'http://exslt.org/crypto',
  date: 'http://exslt.org/dates-and-times',
  dyn: 'http://exslt.org/dynamic',
  func: 'http://exslt.org/functions',
  math: 'http://exslt.org/math',
  set: 'http://exslt.org/sets',
  str: 'http://exslt.org/strings',
  saxon: 'http://icl.com/saxon',
  libxslt: 'http://xmlsoft.org/XSLT/',
  my: 'urn:my',
};

export const caseFiles = () => readdirSync(FOLDER).map((name) => join(FOLDER, name));

export function readCases(file) {
  return readFileSync(file, 'utf8')
    .split(/^=== /m)
    .slice(1)
    .map((text) => {
      const [head, ...rest] = text.split(/^--- /m).map((part) => /^(.*?)\n(.*)$/s.exec(part).slice(1));
      return { title: head[0], sections: { 'main.xsl': head[1], ...Object.fromEntries(rest) }, text };
    });
}

/** `{{expression}}` at the start of a line prints the value of the expression, and ends the line. */
function stylesheet(written, attributes = '') {
  const text = written.replace(/^\{\{(.*)\}\}$/gm, '<xsl:value-of select="$1"/><xsl:text>&#10;</xsl:text>');
  if (text.includes('xmlns:xsl=')) return text;
  const used = Object.keys(EXTENSIONS).filter((prefix) => new RegExp(`\\b${prefix}:\\w`).test(text));
  const declared = used.map((prefix) => ` xmlns:${prefix}="${EXTENSIONS[prefix]}"`).join('');
  const extensions = used.length > 0 ? ` extension-element-prefixes="${used.join(' ')}"` : '';
  const version = attributes.includes('version=') ? '' : ' version="1.0"';
  const isTopLevel = /<xsl:(template|import|include)\b/.test(text);
  const content = isTopLevel ? text : `<xsl:template match="/">${text}</xsl:template>`;
  const start = `xmlns:xsl="http://www.w3.org/1999/XSL/Transform"${version}${declared}${extensions} ${attributes.trim()}`;
  return `<xsl:stylesheet ${start}>${content}</xsl:stylesheet>`;
}

/** Calls `run(folder)` while the folder holds main.xsl, source.xml and the other files of a case. */
export async function withFiles({ sections }, run) {
  const folder = mkdtempSync(join(tmpdir(), 'xsltkit-compat-'));
  try {
    for (const [name, text] of Object.entries({ ...sections, 'source.xml': sections.source ?? SOURCE })) {
      if (!name.includes('.')) continue;
      const attributes = name === 'main.xsl' ? sections.with : '';
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), name.endsWith('.xsl') ? stylesheet(text, attributes) : text);
    }
    return await run(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A result as a case records it: without the plainest XML declaration, and with other bytes than UTF-8 escaped. */
export function recorded(bytes, folder) {
  const buffer = Buffer.from(bytes);
  const isText = !buffer.includes(0) && !buffer.includes(13) && Buffer.from(buffer.toString()).equals(buffer);
  const escaped = (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  const text = isText ? buffer.toString() : buffer.toString('latin1').replace(/[^\n -~]/g, escaped);
  const plain = text.replace('<?xml version="1.0"?>\n', '').replaceAll(folder, 'FOLDER');
  return plain.endsWith('\n') ? plain : `${plain}\\\n`;
}
