import { js } from '../../../codegen/code.js';
import type { Reader } from './table.js';

/** The comment by which libxslt shows that extension elements work. */
const test: Reader = () => ({
  textOnly: false,
  emit: ({ unit, out }) => void unit.emit(js`${out}.comment(${'libxslt:test element test worked'});`),
});

/** libxslt prints its own stacks here, which adds nothing to the result. */
const debug: Reader = () => ({ textOnly: true, emit: () => undefined });

/** libxslt's own extension elements, by expanded name. */
export function libxsltElements(): [string, Reader][] {
  return [
    ['{http://xmlsoft.org/XSLT/}test', test],
    ['{http://xmlsoft.org/XSLT/namespace}debug', debug],
  ];
}
