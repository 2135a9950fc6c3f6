import { formatOfName } from '../../library/files/format.js';
import { Host } from '../../library/run/host.js';
import { defineCommand } from '../flags/command.js';
import * as shared from '../flags/groups.js';
import { usageError } from '../flags/scan.js';
import { Exit, missingArgument } from '../report/exit-codes.js';
import { destinationOf } from '../setup/destination.js';
import { pipedOperands, sourceOf } from '../setup/operands.js';
import { hostOptions } from '../setup/options.js';

/** Without --to, the output's name decides. Failing that, XML becomes JSON, and anything else XML. */
function methodFor(name: string, { method, output = '', from }: shared.SharedFlags): shared.SharedFlags['method'] {
  const ending = /\.(xml|html|xhtml|json)$/i.exec(output)?.[1].toLowerCase() as typeof method;
  return method ?? ending ?? ((from ?? formatOfName(name)) === 'xml' ? 'json' : 'xml');
}

export const convert = defineCommand({
  name: 'convert',
  operands: 'SOURCE',
  describe: 'Convert a document between XML, HTML and JSON',
  flags: {
    ...shared.INPUT_FLAGS,
    ...shared.RESULT_FLAGS,
    ...shared.JSON_FLAGS,
    ...shared.WARNING_FLAGS,
    ...shared.RESOURCE_FLAGS,
    ...shared.LIMIT_FLAGS,
  },
  examples: [
    ['orders.json --to xml --indent', 'JSON to XML'],
    ['orders.xml --to json --array order', 'XML to JSON, with order always a list'],
    ['page.html -o page.xml', 'Any page to well-formed XML'],
  ],
  async run({ flags, operands }) {
    if (operands.length > 1) {
      throw usageError('convert takes one source', 'name the result with -o; for many files, see xsltkit --out-dir');
    }
    const [name] = operands.length > 0 ? operands : await pipedOperands(flags);
    if (name === undefined) throw missingArgument('convert needs a source', 'give - for standard input');
    const host = new Host(await hostOptions({ ...flags, method: methodFor(name, flags) }));
    await host.convert(sourceOf(name, flags), destinationOf(flags));
    return Exit.Success;
  },
});
