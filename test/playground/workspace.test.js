import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { zipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { decode } from '../../browser/workbench/decode.js';
import { transform } from '../../browser/workbench/transform.js';
import * as xslt3 from '../../browser/workbench/xslt3.js';
import { Service } from '../../playground/client/running/service.js';
import { samples } from '../../playground/samples.js';
import { folderOf, openedFile, workspaceOfFolder } from '../../playground/workspace/folder.js';
import { checkedWorkspace } from '../../playground/workspace/format.js';
import { fragmentOf, workspaceOfFragment } from '../../playground/workspace/link.js';
import { areOtherWork, withOpened } from '../../playground/workspace/opening.js';
import { requestOf } from '../../playground/workspace/request.js';
import { withoutFile, withRenamed, withRestored, withText } from '../../playground/workspace/workspace.js';
import { unzipped, zipped } from '../../playground/workspace/zip.js';
import { lacks, selecting, service, stylesheet } from '../server/helpers.js';

const raw = (files) => Object.entries(files).map(([name, content]) => ({ name, bytes: Buffer.from(content) }));
const opened = (files) =>
  files.map((file) => openedFile(file, typeof decode(file) === 'string' ? decode(file) : undefined));
const folder = (files) => workspaceOfFolder('folder', opened(raw(files)));
const adding = (workspace, ...files) => withOpened(workspace, opened(files.flatMap(raw)))[0];
const namesOf = ({ files }) => files.map(({ name }) => name).sort();
const importing = (href) => stylesheet(`<xsl:import href="${href}"/>`);
const resultOf = (workspace) => transform(requestOf(workspace, true)).documents[0]?.text;
const latin = (text) => Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>\r\n${text}\r\n`, 'latin1');

describe('files that are opened by themselves', () => {
  test('go where other files look for them, in any order', () => {
    const files = [
      { 'deep.xsl': selecting('.') },
      { 'common.xsl': importing('more/deep.xsl') },
      { 'style.xsl': importing('lib/common.xsl') },
      { 'in.xml': '<a>in</a>' },
    ];
    for (const workspace of [
      adding(undefined, ...files),
      files.toReversed().reduce((all, file) => adding(all, file), undefined),
    ]) {
      expect(namesOf(workspace)).toEqual(['in.xml', 'lib/common.xsl', 'lib/more/deep.xsl', 'style.xsl']);
      expect([resultOf(workspace), workspace.removed]).toEqual(['in', []]);
    }
  });

  test('replace the file of their name in its folder, which can be restored', () => {
    const first = folder({
      'style.xsl': importing('lib/common.xsl'),
      'lib/common.xsl': selecting('1'),
      'a.xml': '<a/>',
    });
    const second = adding(first, { 'common.xsl': selecting('2') });
    const third = withRestored(second, second.removed[0]);
    expect([namesOf(second), resultOf(second), resultOf(third)]).toEqual([namesOf(first), '2', '1']);
    expect(third.removed).toMatchObject([{ name: 'lib/common.xsl', text: selecting('2') }]);
  });

  test('are not taken for a file whose name ends in theirs', () => {
    const files = { 'old-orders.xml': '<o/>', 'orders.xml': '<n/>', 's.xsl': selecting("document('old-orders.xml')") };
    expect(adding(undefined, files)).toMatchObject({ source: 'orders.xml', stylesheets: ['s.xsl'], parameters: {} });
  });
});

test('a new source with a new stylesheet is other work, but a newer version or a further file is not', () => {
  const isOther = (...names) => areOtherWork(samples('.')[0], opened(names.flatMap((name) => raw({ [name]: '<a/>' }))));
  expect([isOther('a.xml', 'a.xsl'), isOther('a.xml'), isOther('a.xml', 'menu.xsl')]).toEqual([true, false, false]);
});

describe('a folder', () => {
  const FILES = {
    'README.md': '# <b>Notes</b>',
    'a.xsl': selecting('1'),
    'xsl/b.xsl': selecting('.'),
    'data/é.xml': latin('<?xml-stylesheet href="../xsl/b.xsl"?><a>é</a>'),
    'data/wide.xml': Buffer.from('\uFEFF<a>é</a>', 'utf16le'),
    'data/bad.xml': Buffer.from('<a>é</a>', 'latin1'),
    'logo.png': Buffer.from([0x89, 0x50, 0, 0xff]),
    'rules.sch': '<schema/>',
  };
  const reopened = (workspace) =>
    workspaceOfFolder('other', opened(unzipped({ name: 'a.zip', bytes: zipped(folderOf(workspace)) })));
  const savedFiles = (workspace) =>
    Object.fromEntries(folderOf(workspace).map(({ name, bytes }) => [name, Buffer.from(bytes)]));

  test('starts with the document that names a stylesheet, and with that stylesheet', () => {
    expect(folder(FILES)).toMatchObject({ source: 'data/é.xml', stylesheets: ['xsl/b.xsl'] });
  });

  test('is saved byte for byte, and opens again with its settings', () => {
    const settings = {
      source: 'data/wide.xml',
      stylesheets: ['a.xsl', 'xsl/b.xsl'],
      schemas: ['rules.sch'],
      compat: 'libxslt',
      parameters: { a: '1' },
      xpath: '/',
    };
    const again = reopened({ ...folder(FILES), ...settings });
    expect(again).toMatchObject({ name: 'folder', ...settings });
    expect(savedFiles(again)).toMatchObject(Object.fromEntries(raw(FILES).map(({ name, bytes }) => [name, bytes])));
    expect(withRenamed(withoutFile(again, 'rules.sch'), 'xsl/b.xsl', 'c.xsl')).toMatchObject({
      stylesheets: ['a.xsl', 'c.xsl'],
      schemas: [],
    });
  });

  test('saves an edited file in UTF-8, says so in it, and keeps its line ends', () => {
    const edited = withText(folder(FILES), 'data/é.xml', '<?xml version="1.0" encoding="ISO-8859-1"?>\n<a>€</a>');
    expect(`${savedFiles(edited)['data/é.xml']}`).toBe('<?xml version="1.0" encoding="UTF-8"?>\r\n<a>€</a>');
    const page = withText(folder({ 'a.html': '', 'b.xsl': selecting('.') }), 'a.html', '<meta charset="latin1">é€');
    expect([resultOf(page), resultOf(reopened(page))]).toEqual(['é€', 'é€']);
  });

  test('names what is wrong with a file that cannot be decoded, when a stylesheet reads it', () => {
    const workspace = withText(folder(FILES), 'xsl/b.xsl', selecting("document('../data/bad.xml')"));
    expect(transform(requestOf(workspace, false)).notes[0].text).toContain('0xE9');
  });
});

describe('a zip', () => {
  const read = (files) =>
    unzipped({ name: 'a.zip', bytes: zipSync(Object.fromEntries(raw(files).map(({ name, bytes }) => [name, bytes]))) });

  test('loses the folder around its files, and what is hidden', () => {
    const files = read({
      'top/': '',
      'top/a.xml': 'a',
      'top\\lib\\b.xsl': 'b',
      'top/.git/config': '',
      '__MACOSX/top/a.xml': '',
    });
    expect(files.map(({ name }) => name)).toEqual(['a.xml', 'lib/b.xsl']);
  });

  test('is refused with the reason', () => {
    expect(() => read({ '../a.xml': '' })).toThrow('a.zip has a path that leads out of it: ../a.xml');
    expect(() => read({ 'a.xml': Buffer.alloc(21 * 2 ** 20) })).toThrow('a.xml is over 20 MB');
    expect(() => unzipped({ name: 'a.zip', bytes: Buffer.from('text') })).toThrow('a.zip cannot be read as a zip file');
    expect(() => folder({ 'a.xml': '<a/>', 'xsltkit-workspace.json': '{' })).toThrow(
      'xsltkit-workspace.json cannot be read',
    );
  });
});

describe('a link', () => {
  test('that release 01ecc2f wrote opens whole', async () => {
    const { link, result, session } = JSON.parse(readFileSync('test/playground/stored/01ecc2f.json', 'utf8'));
    const { sources, stylesheets } = JSON.parse(session['xsltkit.workspace']).workspace;
    const workspace = await workspaceOfFragment(link);
    expect(workspace).toMatchObject({
      files: [...sources, ...stylesheets],
      compat: 'libxslt',
      parameters: { sign: '€' },
      xpath: '//@ref',
    });
    expect([workspace.files.length, resultOf(workspace)]).toEqual([4, result]);
  });

  test('holds the workspace, but not its removed files', async () => {
    const workspace = withoutFile(samples('.')[0], 'diets.xml');
    expect(await workspaceOfFragment(await fragmentOf(workspace))).toEqual({ ...workspace, removed: [] });
  });

  test('cannot name a file outside the folder, or two files alike, and says if it is too new', () => {
    const files = ['../../a.xml', '/a.xml'].map((name) => ({ name, text: '<a/>' }));
    expect(namesOf(checkedWorkspace({ version: 2, files }))).toEqual(['a-2.xml', 'a.xml', 'copy.xsl']);
    expect(() => checkedWorkspace({ version: 3 })).toThrow('later version');
  });
});

describe.skipIf(lacks('curl'))('the page, the service and the curl command give the same bytes', () => {
  const EXSL = 'version="1.0" xmlns:e="http://exslt.org/common" extension-element-prefixes="e"';
  const WORKSPACES = {
    'main files in folders': {
      'xsl/main.xsl': importing('lib.xsl'),
      'xsl/lib.xsl': selecting("concat(document(a/@href), document('../b.xml'), count(document('')//*))"),
      'data/a.xml': '<a href="b.xml"/>',
      'data/b.xml': '<b>beside</b>',
      'b.xml': '<b>above</b>',
    },
    'other encodings, a DTD and further results': {
      'in/a.xml': latin('<!DOCTYPE a SYSTEM "../dtd/a.dtd"><a>é&more;</a>'),
      'dtd/a.dtd': latin('<!ENTITY more SYSTEM "more.ent">'),
      'dtd/more.ent': latin('ü'),
      'a.xsl': stylesheet(
        `<xsl:output encoding="UTF-16"/><xsl:template match="/"><xsl:copy-of select="."/>
        <e:document href="out/more.txt" method="text" encoding="ISO-8859-1"><xsl:value-of select="."/></e:document></xsl:template>`,
        EXSL,
      ),
    },
    'odd names, and the source read again': {
      "it's #1/50% é.xml": '<a>$HOME `id` \\n\nEND\n</a>',
      "it's #1/a b.xsl": importing('../%24x/c%20d.xsl'),
      '$x/c d.xsl': selecting("concat(., count(/ | document('50%25%20%C3%A9.xml', /)))"),
    },
    'a fault that is tolerated': {
      'a.json': '{"a": [1, 2.50]}',
      'xsl/a.xsl': selecting('concat($v, .)', '<xsl:include href="b.xsl"/><xsl:variable name="v" select="1"/>'),
      'xsl/b.xsl': stylesheet('<xsl:variable name="v" select="2"/>'),
    },
  };

  beforeAll(async () => {
    vi.stubGlobal('location', new URL((await service()).url));
    vi.stubGlobal('document', { body: { dataset: {} } });
  });
  afterAll(() => vi.unstubAllGlobals());

  const workspaces = Object.entries(WORKSPACES).map(([name, files]) => ({ ...folder(files), name }));
  test.each([...workspaces, ...samples('.')])('for $name', async (workspace) => {
    const request = requestOf(workspace, true);
    const bytesOf = ({ documents }) => documents.map(({ href, bytes }) => [href, Buffer.from(bytes)]);
    const inPage = transform(request, () => xslt3);
    expect(inPage.notes.filter(({ kind, text }) => kind === 'error' || /no file/.test(text))).toEqual([]);
    expect(bytesOf(await new Service().transform(request, {}))).toEqual(bytesOf(inPage));
    const options = { env: { PATH: process.env.PATH }, encoding: 'buffer' };
    const { stdout } = await promisify(execFile)('sh', ['-c', new Service().curlCommand(request, {})], options);
    expect(stdout).toEqual(bytesOf(inPage)[0][1]);
  });
});
