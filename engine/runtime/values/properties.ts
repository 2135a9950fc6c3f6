import { splitExpandedName } from '../../core/values/qualified-names.js';
import { XSLT_NAMESPACE } from '../../tree/names.js';
import type { Xslt1Machine } from '../program.js';

/** system-property() (XSLT 1.0, section 12.4). */
export function systemProperty({ habits }: Xslt1Machine, name: string): string | number {
  const [uri, local] = splitExpandedName(name);
  return uri === XSLT_NAMESPACE && Object.hasOwn(habits.properties, local) ? habits.properties[local] : '';
}
