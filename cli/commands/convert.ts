import { formatOfName } from '../../library/files/format.js';
import { Host } from '../../library/run/host.js';
import { defineCommand } from '../flags/command.js';
import * as shared from '../flags/groups.js';
import { usageError } from '../flags/scan.js';
import { Exit, missingArgument } from '../report/exit-codes.js';
import { destinationOf } from '../setup/destination.js';
import { pipedOperands, sourceOf } from '../setup/operands.js';
import { hostOptions } from '../setup/options.js';

type Method = shared.SharedFlags['method'];

const METHOD_ENDINGS: [Method, RegExp][] = [
  ['xml', /^(xml|svg|rss|atom|rdf|xsd|xslt?)$/],
  ['html', /^html?$/],
  ['xhtml', /^xhtml$/],
  ['json', /^json$/],
];
/** A file of such a name that held JSON or XML would mislead. */
const OTHER_FORMATS = /^([ct]sv|ya?ml|toml|ini|md|pdf|xlsx?|docx?|zip|bz2|xz|zst)$/;

/** Without --to, the output's name decides. Failing that, XML becomes JSON, and anything else XML. */
function methodFor(name: string, { method, output = '', from }: shared.SharedFlags): Method {
  if (method !== undefined) return method;
  const ending = /\.(\w+?)(?:\.gz)?$/.exec(output.toLowerCase())?.[1] ?? '';
  if (OTHER_FORMATS.test(ending)) {
    const hint = /^.sv$/.test(ending) ? 'for a table, use xsltkit builtin:xml-to-csv' : 'name the format with --to';
    throw usageError(`convert cannot write the format that ${output} stands for`, hint);
  }
  const named = METHOD_ENDINGS.find(([, endings]) => endings.test(ending))?.[0];
  return named ?? ((from ?? formatOfName(name)) === 'xml' ? 'json' : 'xml');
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
