import { isName, isNCName, isQName } from '../../base/characters.js';
import { Type } from '../atomic-types.js';
import { QName } from '../items.js';
import { Failure } from './failure.js';
import { collapseSpace } from './space.js';

/** The namespaces in scope. The prefix '' gives the default one. */
export interface Names {
  lookup(prefix: string): string | undefined;
}

export function readQName(text: string, names: Names | undefined): QName | Failure {
  if (!isQName(text)) return Failure.Invalid;
  const colon = text.indexOf(':');
  const prefix = text.slice(0, Math.max(colon, 0));
  const uri = names?.lookup(prefix) ?? '';
  return uri === '' && prefix !== '' ? Failure.UnknownPrefix : new QName(prefix, text.slice(colon + 1), uri);
}

function isOfType(text: string, type: Type): boolean {
  if (type === Type.Language) return /^[a-z]{1,8}(-[a-z\d]{1,8})*$/i.test(text);
  if (type === Type.NmToken) return text !== '' && isName(`_${text}`);
  return type === Type.Name ? isName(text) : type < Type.Name || isNCName(text);
}

/** For xs:anyURI, which in XSD 1.1 may be any text, and for the types derived from xs:string. */
export function readRestrictedText(text: string, type: Type): string | undefined {
  if (type === Type.NormalizedString) return text.replace(/[\t\r\n]/g, ' ');
  const collapsed = collapseSpace(text);
  return isOfType(collapsed, type) ? collapsed : undefined;
}
