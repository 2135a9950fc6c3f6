import { joinBytes } from '#platform';
import type { Place } from '../../base/errors.js';
import { TreeBuilder } from '../../tree/builder.js';
import { originOf } from '../../tree/location.js';
import { Scope } from '../../tree/scope.js';
import type { Tree } from '../../tree/tree.js';
import { ExpansionBudget } from '../budget.js';
import { Copier } from '../copier.js';
import { readDocument, readElement } from '../document.js';
import type { DocumentSource } from '../document-source.js';
import type { Dtd } from '../dtd/dtd.js';
import { placeInText } from '../place.js';
import type { Scanner } from '../scanner.js';
import type { SourceText } from '../source-text.js';
import { readWithIncludes } from '../xinclude/xinclude.js';

/** What a piece of a file has from the markup before it. */
export interface Surroundings {
  readonly dtd: Dtd | undefined;
  readonly scope: Scope;
  /** That of the whole file. */
  readonly budget: ExpansionBudget;
}

export function surround(scanner: Scanner, { dtd, scope }: Surroundings): void {
  if (dtd !== undefined) scanner.useDtd(dtd);
  if (scope === Scope.EMPTY) return;
  scanner.outerScope = scope;
  scanner.scope = scope;
  scanner.scopeIndex = scanner.tree.scopes.push(scope) - 1;
}

export interface SplitRecord extends DocumentSource {
  /** How many ancestors stand around it in its document. */
  readonly depth: number;
  /** Where it starts in the file. */
  place(): Place;
}

/** The tags of a record's ancestors. */
export interface Shell {
  readonly opening: Uint8Array;
  readonly closing: Uint8Array;
  readonly depth: number;
}

/** The record's own element, in the document that it has been read as. */
export function elementOf({ depth }: SplitRecord, tree: Tree, root: number): number {
  let element = root + 1;
  for (let level = 0; level < depth; level++) element += 1 + tree.size[element];
  return element;
}

export function inShell(text: SourceText, { opening, closing }: Shell): SourceText {
  const locate = (offset: number) => placeInText(text, Math.max(0, offset - opening.length));
  return { ...text, bytes: joinBytes([opening, text.bytes, closing]), locate };
}

/** A record that is parsed, and checked by `check` if that is given, when it is read. */
export function recordInText(
  own: SourceText,
  surroundings: Surroundings,
  shell?: Shell,
  check?: () => void,
): SplitRecord {
  const text = shell === undefined ? own : inShell(own, shell);
  const read = (scanner: Scanner) => {
    surround(scanner, surroundings);
    readElement(scanner, scanner.input.fileOffset);
  };
  return {
    uri: text.uri,
    depth: shell?.depth ?? 0,
    place: () => placeInText(own, 0),
    read(tree, environment, strip) {
      check?.();
      const budget = new ExpansionBudget(environment.limits, text.bytes.length, surroundings.budget);
      const readRecord = environment.parse.xinclude ? readWithIncludes : readDocument;
      return readRecord(tree, text, { environment, budget, strip }, read);
    },
  };
}

class RecordCopier extends Copier {
  copyWithin(ancestors: readonly number[], element: number): void {
    for (const ancestor of ancestors) this.startElement(ancestor, true);
    this.copy(element);
    for (const _ of ancestors) this.builder.endElement();
  }
}

/** A record that came from an entity, and so has been parsed already. `reference` is where the entity is used. */
export function recordInTree(
  source: Tree,
  element: number,
  reference: SourceText,
  keepsAncestors = false,
): SplitRecord {
  const uri = originOf(source, element);
  const ancestors: number[] = [];
  for (let node = source.parent[element]; keepsAncestors && source.parent[node] !== 0; node = source.parent[node]) {
    ancestors.unshift(node);
  }
  return {
    uri,
    depth: ancestors.length,
    place: () => placeInText(reference, 0),
    read(tree, _environment, strip) {
      const builder = new TreeBuilder(tree, uri, strip);
      new RecordCopier(source, builder).copyWithin(ancestors, element);
      return builder.finish();
    },
  };
}
