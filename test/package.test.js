import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { subset } from 'semver';
import { expect, test } from 'vitest';

const at = (path) => new URL(`../${path}`, import.meta.url);
const read = (path) => readFileSync(at(path), 'utf8');
const { dependencies, engines, files, name } = JSON.parse(read('package.json'));
const locked = Object.entries(JSON.parse(read('package-lock.json')).packages);

test('every package that the build loads is a declared dependency', () => {
  const built = readdirSync(at('dist'), { recursive: true }).filter((file) => /^(?!playground).*\.c?js$/.test(file));
  const loading = /(?:\bfrom\s*|\bimport\(|require(?!d)\w*\()["']((?:@[\w.-]+\/)?[a-z][\w.-]*)[\w./-]*["']/g;
  const loaded = new Set(built.flatMap((file) => [...read(`dist/${file}`).matchAll(loading)].map((match) => match[1])));
  expect([...loaded]).toEqual(expect.arrayContaining(['fastify', 'pino']));
  expect([...loaded].filter((each) => !isBuiltin(each) && each !== name && !(each in dependencies))).toEqual([]);
});

// fastify's light-my-request is a dependency of ours for this reason alone: from 6.8 on it needs Node 22.
test('every locked package runs on every version of Node that we admit', () => {
  const narrower = locked.filter(([, { engines: own }]) => own?.node && !subset(engines.node, own.node));
  expect(narrower.map(([path, { engines: own }]) => `${path}: ${own.node}`)).toEqual([]);
});

test('native code comes only from optional packages', () => {
  const isNative = ([, { dev, hasInstallScript, cpu }]) => !dev && (hasInstallScript || cpu !== undefined);
  expect(locked.filter((each) => each[0] !== '' && isNative(each) && !each[1].optional)).toEqual([]);
});

test('the notice names every dependency whose licence is not a permissive one, and is shipped', () => {
  const permissive = /^(MIT|MIT-0|ISC|0BSD|BSD-\d-Clause|Apache-2\.0|BlueOak-1\.0\.0)$/;
  const others = locked.filter(([, { dev, license }]) => !dev && !permissive.test(license));
  const names = others.map(([path]) => path.split('node_modules/').at(-1));
  expect(names).toEqual(expect.arrayContaining(['saxon-js', 'xslt-processor']));
  for (const each of names) expect(read('NOTICE.md')).toContain(`## ${each}\n`);
  expect(read('NOTICE.md')).toContain(
    read('node_modules/saxon-js/LICENSE.txt')
      .match(/DISCLAIMER\..*/)[0]
      .trim(),
  );
  expect(files).toContain('NOTICE.md');
  expect(read('Dockerfile')).toContain('/app/NOTICE.md');
});

test('the licence file has those of the parts of undici', () => {
  const licences = read('dist/THIRD-PARTY-LICENSES.txt');
  expect(licences).toContain(read('node_modules/undici/lib/web/fetch/LICENSE').trim());
  expect(licences).toMatch(/llhttp.*Copyright Fedor Indutny/s);
});

test('the manual names every package that is copied, and so hidden from npm audit', () => {
  const { devDependencies } = JSON.parse(read('package.json'));
  const copies = readdirSync(at('dist/vendor'));
  const isCopied = (each) => copies.some((file) => file.startsWith(each.replace('@', '').replace('/', '-')));
  const copied = Object.keys(devDependencies).filter(isCopied);
  expect(copied).toContain('undici');
  expect(copied.filter((each) => !read('docs/installing.md').includes(each))).toEqual([]);
});
