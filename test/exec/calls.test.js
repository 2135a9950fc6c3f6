import { describe, expect, test } from 'vitest';
import { COPY, lacks, sheet, startOrigin, success, textSheet, valueSheet } from '../cli/helpers.js';
import { build, hasNoShell } from './support.js';

const catalog = (target) =>
  `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="urn:part" uri="${target}"/></catalog>`;
const exslt = (module, call) =>
  textSheet(`<xsl:value-of xmlns:e="http://exslt.org/${module}" select="e:${call}"/><xsl:text>&#10;</xsl:text>`);

const FILES = {
  'a.xml': '<r>a</r>',
  'b.xml': '<r>b</r>',
  'sub/a.xml': '<r>sub</r>',
  'bad.xml': '<r>',
  'copy.xsl': COPY,
  'text.xsl': valueSheet('.'),
  'param.xsl': valueSheet("concat('[', $p, ']')", '<xsl:param name="p"/>'),
  'say.xsl': textSheet('<xsl:message> \\n %s é&#10;&#10;x<xsl:value-of select="."/> </xsl:message>out'),
  'stop.xsl': textSheet('lost<xsl:message terminate="yes">stop</xsl:message>'),
  'now.xsl': exslt('dates-and-times', 'date-time()'),
  'random.xsl': exslt('math', 'random()'),
  'ids.xsl': valueSheet("concat(generate-id(/r), generate-id(document('b.xml')), document('missing.xml'))"),
  'aside.xsl': textSheet('<exsl:document href="{/r}" method="text">aside</exsl:document>main'),
  'one.xsl': textSheet('one'),
  'two.xsl': textSheet('two'),
  'mapped.xsl': sheet('<xsl:import href="urn:part"/>'),
  'importing.xsl': sheet('<xsl:import href="part.xsl"/>'),
  'table.xsl': valueSheet("document('table.xml')"),
  'one.cat': catalog('one.xsl'),
  'two.cat': catalog('two.xsl'),
  'with-dtd.xml': '<!DOCTYPE r SYSTEM "r.dtd"><r>&e;</r>',
  'count.mjs': "let count = 0; export default { 'urn:f': { next: () => ++count } };",
  'count.xsl': valueSheet('f:next()'),
};

/** Runs a script under exec and with a process for each call, and returns the result that both must have. */
async function bothWays(script, { ordinaryCalls = 0, ...options } = {}) {
  const [warm, cold] = [build(FILES), build(FILES)];
  const [ours, expected] = await Promise.all([warm.run(script, options), cold.runOrdinarily(script, options)]);
  const outcome = (folder, { code, stdout, stderr }) => ({
    code,
    stdout,
    stderr: stderr.replaceAll(folder.path(), '.'),
    files: folder.list(),
  });
  expect(outcome(warm, ours)).toEqual(outcome(cold, expected));
  expect(warm.ordinaryCalls()).toBe(ordinaryCalls);
  expect(warm.leftovers()).toEqual([]);
  return ours;
}

describe.skipIf(hasNoShell)('a call under exec is like a process', () => {
  for (const shell of ['dash', 'bash', 'bash --posix', 'busybox sh']) {
    test.skipIf(lacks(shell.split(' ')[0]))(`in ${shell}`, async () => {
      const { stdout, stderr } = await bothWays(
        `x() { ${shell} "$XSLTPROC" "$@"; echo " $?"; }
        for p in '' ' a  b ' "it's" '"$HOME" \`id\` \\ * %s' 'line
        end
' -n "$(printf 'caf\\351 \\303\\251')"; do x --stringparam p "$p" param.xsl a.xml; done
        x; x --nonsense; x none.xsl a.xml; x copy.xsl bad.xml; x stop.xsl a.xml; x say.xsl a.xml
        x copy.xsl - <b.xml; x - a.xml <text.xsl; x copy.xsl /dev/stdin <b.xml; x --stringparam p - -o - param.xsl a.xml
        odd=$(printf 'o\\047"$\\140\\\\\\t\\303\\251\\nexport XML_CATALOG_FILES=one.cat\\n.')
        mkdir "$odd"; XSLTKIT_CACHE_TTL=$odd x text.xsl a.xml
        XML_CATALOG_FILES=two.cat Z=$odd x mapped.xsl a.xml
        cd "$odd"; x ../text.xsl ../a.xml; x ../text.xsl - <../b.xml; cat`,
        { input: 'not read by any call' },
      );
      expect(stdout).toMatch(/^\[\] 0\n\[ a {2}b \] 0\n\[it's\] 0\n\["\$HOME" `id` \\ \* %s\] 0\n\[line\n/);
      expect(stdout).toMatch(/ 1\n 3\n 4\n 6\n 10\nout 0\n.* 3\ntwo 0\na 0\nb 0\nnot read by any call$/s);
      expect(stderr).toContain(' \\n %s é\n\nxa\n');
    });

    test.skipIf(lacks(shell.split(' ')[0]))(`in the bytes that ${shell} prints, or cannot`, async () => {
      const codes = Array.from({ length: 300 }, (_, index) => index + 32);
      const text = `-n\t%s\\c\\0011'$(id)\r\n${String.fromCharCode(...codes)}\n\n`;
      const folder = build({
        ...FILES,
        'all.xml': `<r>${text.replace(/[<&\r\x7f-\x9f]/g, (each) => `&#${each.charCodeAt(0)};`)}</r>`,
        'wide.xsl': valueSheet('.', '<xsl:output encoding="UTF-16LE"/>'),
      });
      const run = (script) => folder.run(`x() { ${shell} "$XSLTPROC" "$@"; }; ${script}`);
      expect(await run('x text.xsl all.xml')).toMatchObject(success(text));
      expect((await run('x wide.xsl all.xml')).bytes.toString('utf16le')).toBe(text);
      const gone = 'mkfifo f; exec 5<>f 6>f 5<&-; x text.xsl a.xml >&6; echo $?; x say.xsl a.xml 2>&6; echo $?';
      expect(await run(gone)).toMatchObject(success('0\nout0\n'));
      expect(await run('x text.xsl a.xml 1<a.xml')).toMatchObject({ code: 11, stderr: expect.stringMatching(/write/) });
      expect(folder.ordinaryCalls()).toBe(0);
    });
  }

  test('in its folder and umask', async () => {
    const { stdout } = await bothWays(`xsltproc text.xsl a.xml; (cd sub; xsltproc ../text.xsl a.xml); echo
      for mask in 077 002 222; do (umask $mask; xsltproc -o $mask.txt text.xsl - <a.xml); ls -l $mask.txt | cut -c1-10; done`);
    expect(stdout).toBe('asub\n-rw-------\n-rw-rw-r--\n-r--r--r--\n');
  });

  test('in its environment', async () => {
    const { stdout } = await bothWays(`unset TZ
      SOURCE_DATE_EPOCH=86400 xsltproc now.xsl a.xml; SOURCE_DATE_EPOCH=0 xsltproc now.xsl a.xml
      for zone in Asia/Kolkata Asia/Tokyo; do TZ=$zone xsltproc now.xsl a.xml | cut -c20-; done
      xsltproc now.xsl a.xml | cut -c20-
      XML_CATALOG_FILES=one.cat xsltproc mapped.xsl a.xml; xsltproc mapped.xsl a.xml`);
    expect(stdout).toMatch(/^1970-01-02T00:00:00Z\n1970-01-01T00:00:00Z\n\+05:30\n\+09:00\n.*\none$/);
  });

  test('in where its streams stand, and their order', async () => {
    const { stdout } = await bothWays(`
      { printf 1; xsltproc text.xsl a.xml; printf 2; xsltproc -o /dev/stdout text.xsl b.xml; printf 3; } >file
      xsltproc text.xsl a.xml >>file; cat file
      printf 'skipped\\n<r>rest</r>' >input; { read -r line; xsltproc text.xsl -; } <input
      echo '<r>/dev/stderr</r>' | xsltproc aside.xsl -
      xsltproc say.xsl a.xml b.xml 2>&1`);
    expect(stdout).toMatch(/^1a2b3arestmain.*xa\nout.*xb\nout$/s);
  });

  test('with large streams, and a reader that leaves', async () => {
    const input = `<r>${'0123456789'.repeat(2_000_000)}</r>`;
    const script = `cat >big.xml; cat big.xml | xsltproc text.xsl - | wc -c
      { xsltproc text.xsl big.xml; echo $? >&2; } | head -c 5; xsltproc text.xsl a.xml
      yes | xsltproc --max-input 1000 text.xsl - 2>/dev/null; echo " $?"
      head -c 2000 big.xml | sed 's|$|</r>|' | xsltproc say.xsl - 2>&1 | wc -c`;
    expect((await bothWays(script, { input })).stdout).toMatch(/^ *20000000\n01234a 6\n *20\d\d\n$/);
  });

  test('on a terminal', { skip: process.platform !== 'linux' || lacks('script') }, async () => {
    const { stdout } = await bothWays(`SHELL=/bin/sh script -qec 'xsltproc say.xsl a.xml' /dev/null`, { input: null });
    expect(stdout).toMatch(/xa\r\nout$/);
  });

  test('in seeing files that were rewritten a moment ago', async () => {
    const { stdout } = await bothWays(`for n in one two one; do
        cat $n.xsl >main.xsl; cat $n.xsl >part.xsl; cat $n.cat >now.cat
        echo "<!ENTITY e '$n'>" >r.dtd; echo "<t>$n</t>" >table.xml
        touch -t 202001010000 main.xsl part.xsl now.cat r.dtd table.xml
        xsltproc main.xsl a.xml; xsltproc importing.xsl a.xml; XML_CATALOG_FILES=now.cat xsltproc mapped.xsl a.xml
        xsltproc text.xsl with-dtd.xml; xsltproc table.xsl a.xml
      done`);
    expect(stdout).toBe(['one', 'two', 'one'].map((word) => word.repeat(5)).join(''));
  });

  test('in following a catalog and tracing loads when the modules are old', async () => {
    const { stdout, stderr } = await bothWays(`cp one.xsl part.xsl; sleep 3
      for n in one one one two; do
        XML_CATALOG_FILES=$n.cat xsltproc mapped.xsl a.xml; xsltproc --load-trace importing.xsl a.xml >/dev/null
      done`);
    expect(stdout).toBe('oneoneonetwo');
    expect(stderr.match(/part\.xsl/g)).toHaveLength(4);
  });

  test('in keeping nothing of the call before', async () => {
    const { stdout, stderr } = await bothWays(`xsltproc --stringparam p 1 param.xsl a.xml; xsltproc param.xsl a.xml
      for n in 1 2; do xsltproc --seed-rand 7 random.xsl a.xml >/dev/null; xsltproc random.xsl a.xml; done | uniq | wc -l
      for n in 1 2; do xsltproc ids.xsl a.xml; echo; done`);
    expect(stdout).toMatch(/^\[1\]\[\] *2\n(\w+\n)\1$/);
    expect(stderr.match(/cannot load/g)).toHaveLength(2);
  });

  test('in a pipeline of more calls than there are cores, and through FIFOs', async () => {
    const { stdout } = await bothWays(`xsltproc copy.xsl a.xml ${'| xsltproc copy.xsl - '.repeat(4)}
      mkfifo 1 2 3
      xsltproc text.xsl 3 & xsltproc -o 3 copy.xsl 2 & xsltproc -o 2 copy.xsl 1 & xsltproc -o 1 copy.xsl b.xml; wait`);
    expect(stdout).toBe('<r>a</r>\nb');
  });

  test('in what it may fetch', async () => {
    let count = 0;
    const origin = await startOrigin({ '/n.xml': (response) => response.end(`<r>${++count}</r>`) });
    const folder = build(FILES);
    const call = (flags) => `xsltproc ${flags} text.xsl ${origin.url}/n.xml 2>/dev/null; echo " $?"`;
    const run = await folder.run(['--no-cache', '--no-cache', '', '--nonet'].map(call).join('\n'));
    expect(run).toMatchObject(success('1 0\n2 0\n3 0\n 6\n'));
    expect([folder.ordinaryCalls(), folder.leftovers()]).toEqual([0, []]);
  });

  test('by being one, where nothing else will do', async () => {
    const { stdout } = await bothWays(
      `for n in 1 2; do xsltproc --functions count.mjs count.xsl a.xml; done
      xsltproc text.xsl /dev/fd/9 9<b.xml
      echo '<r>/dev/fd/8</r>' | xsltproc aside.xsl - 8>&1
      ln -s /dev/stdout link; xsltproc -o link text.xsl a.xml | cat
      NODE_OPTIONS="$NODE_OPTIONS --no-warnings" xsltproc text.xsl a.xml`,
      { ordinaryCalls: 6 },
    );
    expect(stdout).toBe('11basidemainaa');
  });

  test('more often than there are slots, on one engine', async () => {
    const folder = build(FILES);
    const run = await folder.run('n=0; while [ $((n += 1)) -le 150 ]; do xsltproc text.xsl a.xml; done');
    expect(run).toMatchObject(success('a'.repeat(150)));
    expect([folder.engines().length, folder.ordinaryCalls()]).toEqual([1, 0]);
  });
});
