// The built library as a contender. contender.ts describes the requests.
import { readFileSync, writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { loadBuiltLibrary } from '../../scripts/conformance/built-library.js';
import { projectFile } from '../shared/files.js';

const { validate, XSLTProcessor } = await loadBuiltLibrary();
let task: () => Promise<Uint8Array | string>;

const requests: Record<string, (...fields: string[]) => Promise<string | number>> = {
  async version() {
    return JSON.parse(readFileSync(projectFile('package.json'), 'utf8')).version;
  },
  async prepare(stylesheet, source, result, habits) {
    const processor = new XSLTProcessor({
      engine: 'native',
      xsltVersion: habits === '3.0' ? habits : undefined,
      compat: habits === 'libxslt' ? habits : undefined,
      onMessage() {},
    });
    await processor.importStylesheet({ file: stylesheet });
    const input = { bytes: readFileSync(source), baseURI: pathToFileURL(source).href };
    task = () => processor.transformToBytes(input);
    writeFileSync(result, await task());
    return '';
  },
  async rules(schema, source, result) {
    const input = { bytes: readFileSync(source), baseURI: pathToFileURL(source).href };
    task = async () => (await validate({ file: schema }, input)).svrl;
    writeFileSync(result, await task());
    return '';
  },
  async transform(stylesheet, source, result, ...parameters) {
    const initialTemplate = source.startsWith('#') ? source.slice(1) : undefined;
    const processor = new XSLTProcessor({ engine: 'native', xsltVersion: '3.0', initialTemplate, onMessage() {} });
    for (const pair of parameters)
      processor.setParameter('', pair.slice(0, pair.indexOf('=')), pair.slice(pair.indexOf('=') + 1));
    await processor.importStylesheet({ file: stylesheet });
    await processor.transformToURI(initialTemplate === undefined ? { file: source } : null, result);
    return '';
  },

  async repeat(milliseconds) {
    const start = performance.now();
    const deadline = start + Number(milliseconds);
    for (let runs = 1; ; runs++) {
      await task();
      const now = performance.now();
      if (now >= deadline) return (now - start) / runs;
    }
  },
};

for await (const line of createInterface(process.stdin)) {
  const [request, ...fields] = line.split('\t');
  try {
    console.log(`ok ${await requests[request](...fields)}`);
  } catch (error) {
    const { standardCode = '', uri = '', line: number = '' } = Object(error);
    console.log(`error ${standardCode} ${`${error}`.replace(/\s+/g, ' ')} ${uri}:${number}`);
  }
}
