import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { XSLTProcessor, XsltError } from '../../../library/index.js';
import { caseFiles, readCases, recorded, withFiles } from './cases.js';

async function transform(folder) {
  const processor = new XSLTProcessor({ engine: 'native', compat: 'libxslt', onMessage() {} });
  await processor.importStylesheet({ file: join(folder, 'main.xsl') });
  return recorded(await processor.transformToBytes({ file: join(folder, 'source.xml') }), folder);
}

for (const file of caseFiles()) {
  describe(basename(file), () => {
    for (const each of readCases(file)) {
      test(each.title, async () => {
        const result = withFiles(each, transform);
        if ('fails' in each.sections) await expect(result).rejects.toThrow(XsltError);
        else expect(await result).toBe(each.sections.gives);
      });
    }
  });
}
