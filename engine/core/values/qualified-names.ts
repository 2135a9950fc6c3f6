import { isQName } from '../../base/characters.js';
import { fail } from '../../base/errors.js';
import { expandedName } from '../../tree/names.js';
import { type Binding, Scope } from '../../tree/scope.js';

export function scopeOf(bindings: readonly Binding[]): Scope {
  return bindings.reduce((outer, [prefix, uri]) => new Scope(outer, prefix, uri), Scope.EMPTY);
}

export function splitName(written: string): [prefix: string, local: string] {
  const colon = written.indexOf(':');
  return colon < 0 ? ['', written] : [written.slice(0, colon), written.slice(colon + 1)];
}

/** The expanded name of a QName, or nothing if it is not one or its prefix is not declared. */
export function resolveName(text: string, scope: Scope, useDefault = false): string | undefined {
  const written = text.trim();
  if (!isQName(written)) return undefined;
  if (!useDefault && !written.includes(':')) return written;
  const [prefix, local] = splitName(written);
  const uri = scope.lookup(prefix);
  return uri === undefined ? undefined : expandedName(uri, local);
}

export function requireName(text: string, scope: Scope, useDefault = false): string {
  const name = resolveName(text, scope, useDefault);
  if (name !== undefined) return name;
  if (!isQName(text.trim())) fail('XPATH_SYNTAX', `"${text}" is not a qualified name`);
  fail('UNKNOWN_PREFIX', `the prefix of "${text}" is not declared`);
}

export function splitExpandedName(name: string): [uri: string, local: string] {
  const brace = name.lastIndexOf('}');
  return [name.slice(1, Math.max(brace, 1)), name.slice(brace + 1)];
}
