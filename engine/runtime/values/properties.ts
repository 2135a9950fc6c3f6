import { XSLT_NAMESPACE } from '../../tree/names.js';
import type { Machine } from '../machine/machine.js';
import { splitExpandedName } from './qualified-names.js';

/** system-property() (XSLT 1.0, section 12.4). */
export function systemProperty({ habits }: Machine, name: string): string | number {
  const [uri, local] = splitExpandedName(name);
  return uri === XSLT_NAMESPACE && Object.hasOwn(habits.properties, local) ? habits.properties[local] : '';
}
