import { numberToString } from '../../engine/host.js';
import { AtomicFile } from '../../library/files/atomic-file.js';
import type { QueryResult } from '../../library/options/types.js';
import { Host } from '../../library/run/host.js';
import * as read from '../../server/settings/readers.js';
import { defineCommand } from '../flags/command.js';
import { assignment, grouped, repeated, single, text, toggle } from '../flags/flag.js';
import * as shared from '../flags/groups.js';
import { forEachOperand } from '../report/errors.js';
import { Exit, missingArgument } from '../report/exit-codes.js';
import { printable } from '../report/places.js';
import { standardOutput } from '../report/streams.js';
import { expandPatterns, pipedOperands, requireOneStandardInput, sourceOf } from '../setup/operands.js';
import { hostOptions } from '../setup/options.js';

/** As with grep. */
const NOTHING_MATCHED = 1;

type Form = 'text' | 'xml' | 'json';

function itemsOf(result: QueryResult, form: Form): string[] {
  if (typeof result === 'object') return result;
  // JSON has no NaN or Infinity, and writes null for them.
  if (form === 'json') return [JSON.stringify(result)];
  return [typeof result === 'number' ? numberToString(result) : String(result)];
}

/** A node-set is a line for each node, or one JSON array. */
function present(result: QueryResult, form: Form): string {
  const items = itemsOf(result, form);
  if (form === 'json' && typeof result === 'object')
    return items.length === 0 ? '[]\n' : `[\n${items.join(',\n')}\n]\n`;
  return items.map((item) => `${item}\n`).join('');
}

function withFileName(name: string, text: string, form: Form): string {
  if (form === 'json') return `{"file":${JSON.stringify(name)},"result":${text.trimEnd().replaceAll('\n', '')}}\n`;
  return text.replace(/[^\n]*\n/g, (line) => `${printable(name)}:${line}`);
}

const isMatch = (result: QueryResult): boolean => (typeof result === 'object' ? result.length > 0 : Boolean(result));

export const query = defineCommand({
  name: 'query',
  operands: 'XPATH SOURCE...',
  describe: 'Print what an XPath expression or a CSS selector selects in XML, HTML or JSON',
  flags: {
    ...grouped('Query:', {
      css: single('SELECTOR', text, 'A CSS selector, in place of the expression'),
      ns: repeated('PREFIX=URI', (given) => [assignment(given)], "A prefix besides the document's own; repeatable"),
      p: repeated('NAME=VALUE', (given) => [assignment(given)], 'A text variable; repeatable'),
      to: single('FORMAT', read.choice('text', 'xml', 'json'), 'Give nodes as text (the default), xml or json'),
      indent: toggle('Indent XML and JSON'),
      'with-filename': toggle("Start each line with its source's name", { alias: 'H' }),
      'exit-status': toggle('Exit with 1 if nothing matched in any source'),
      'xslt-version': single(
        'VERSION',
        read.choice('1.0', '3.0'),
        'Read the expression as XPath 1.0, or as 3.1 with 3.0',
      ),
      output: shared.RESULT_FLAGS.output,
      functions: shared.ENGINE_FLAGS.functions,
    }),
    ...shared.INPUT_FLAGS,
    ...shared.JSON_FLAGS,
    ...shared.WARNING_FLAGS,
    ...shared.RESOURCE_FLAGS,
    ...shared.LIMIT_FLAGS,
  },
  examples: [
    ["'//item/title' feed.xml", 'One line for each node'],
    ["'count(//_:entry)' atom.xml", '_ stands for the default namespace'],
    ["'sum(//price ! xs:decimal(.))' order.xml", 'XPath 3.1, with exact decimals'],
    ["--css 'a[href]' --to xml page.html", 'The markup of the links in a page'],
  ],
  async run({ flags: { p, ...flags }, operands }) {
    const [expression, ...names] = flags.css === undefined ? operands : [flags.css, ...operands];
    if (expression !== undefined && names.length === 0) names.push(...(await pipedOperands(flags)));
    if (names.length === 0)
      throw missingArgument('query needs an expression and a source', 'give - for standard input');
    requireOneStandardInput(names);
    const host = new Host(await hostOptions(flags));
    const { to = 'text', output = '-' } = flags;
    const options = {
      css: flags.css !== undefined,
      as: to,
      namespaces: Object.fromEntries(flags.ns ?? []),
      variables: Object.fromEntries(p ?? []),
    };
    const file = output === '-' ? undefined : new AtomicFile(output);
    let isExpressionBad = false;
    let hasMatched = false;
    const exitCode = await forEachOperand(await expandPatterns(names), async (name) => {
      if (isExpressionBad) return;
      const result = await host.query(sourceOf(name, flags), expression, options).catch((error) => {
        isExpressionBad = error.code === 'XPATH_SYNTAX' || error.code === 'UNKNOWN_FUNCTION';
        throw error;
      });
      hasMatched ||= isMatch(result);
      const text = present(result, to);
      (file ?? standardOutput).write(Buffer.from(flags['with-filename'] ? withFileName(name, text, to) : text));
    });
    if (exitCode === Exit.Success) file?.commit();
    else file?.abort();
    return exitCode === Exit.Success && flags['exit-status'] && !hasMatched ? NOTHING_MATCHED : exitCode;
  },
});
