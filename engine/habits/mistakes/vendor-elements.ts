import { js } from '../../codegen/code.js';
import type { StyleElement } from '../../compiler/xslt/element.js';
import { isInstruction } from '../../compiler/xslt/instructions/table.js';
import type { BodyContext } from '../../compiler/xslt/model.js';
import { expandedName } from '../../tree/names.js';

/** The namespaces of processors' own instructions, which no result has a use for. */
const VENDOR =
  /^(http:\/\/(icl\.com\/saxon|saxon\.sf\.net\/|xml\.apache\.org\/(xalan|xslt)(\/redirect)?|exslt\.org\/(common|functions)|xmlsoft\.org\/XSLT\/namespace|www\.jclark\.com\/xt)|urn:schemas-microsoft-com:xslt|org\.apache\.xalan\..*)$/;

/** An instruction whose prefix is missing from extension-element-prefixes is a literal result element. */
export function warnOfVendorElement({ name, node }: StyleElement, { unit, stylesheet }: BodyContext): void {
  // A stylesheet with an alias writes stylesheets, in which such an element is at home.
  if (name.uri === '' || stylesheet.aliases.size > 0 || !VENDOR.test(name.uri)) return;
  const remedy = isInstruction(expandedName(name.uri, name.local))
    ? `to run it, add "${name.prefix || '#default'}" to extension-element-prefixes`
    : 'this processor has no such instruction';
  unit.emit(js`machine.warn(${`${name.text} is copied into the result, and not run: ${remedy}`},${node});`);
}
