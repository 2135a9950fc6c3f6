// Holds the generated code of each folder of test/cases to its code.snap. `npm run snapshots` renews those.
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { GeneratedProgram } from '../../../engine/compiler/xslt/program.ts';
import { allUnits } from '../../../engine/compiler/xslt/units/all.ts';
import { load } from '../helpers.js';

const CASES = new URL('../../cases/', import.meta.url);

test.each(readdirSync(CASES))('%s', async (name) => {
  const file = (path) => fileURLToPath(new URL(`${name}/${path}`, CASES));
  const generate = vi.spyOn(GeneratedProgram.prototype, 'source');
  onTestFinished(() => generate.mockRestore());
  const processor = await load({ file: file('style.xsl') });
  await processor.transformToBytes({ file: file('source.xml') });

  // The run adds the units that cannot be listed, such as those for deep recursion.
  const [program] = generate.mock.contexts;
  const listed = [...allUnits(program.analysis.stylesheet)].map((key) => JSON.stringify(key));
  const ids = new Set([...listed, ...generate.mock.calls.map(([id]) => id)]);
  const code = [...ids].map((id) => `// ${id}\n${program.source(id).source}\n`).join('\n');
  await expect(code.replaceAll(CASES.href, 'cases:/')).toMatchFileSnapshot(file('code.snap'));
});
