import type { Machine } from '../../core/machine/machine.js';
import { splitExpandedName } from '../../core/values/qualified-names.js';
import { XSLT_NAMESPACE } from '../../tree/names.js';

/** system-property() (XSLT 1.0, section 12.4). */
export function systemProperty({ habits }: Machine, name: string): string | number {
  const [uri, local] = splitExpandedName(name);
  return uri === XSLT_NAMESPACE && Object.hasOwn(habits.properties, local) ? habits.properties[local] : '';
}
