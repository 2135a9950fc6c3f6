import { TreeBuilder } from '../../tree/builder.js';
import { Scope } from '../../tree/scope.js';
import type { Tree } from '../../tree/tree.js';
import { ExpansionBudget } from '../budget.js';
import { Copier } from '../copier.js';
import { readDocument, readElement } from '../document.js';
import type { DocumentSource } from '../document-source.js';
import type { Dtd } from '../dtd/dtd.js';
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

/** A record that is parsed when it is read. */
export function recordInText(text: SourceText, surroundings: Surroundings): DocumentSource {
  const read = (scanner: Scanner) => {
    surround(scanner, surroundings);
    readElement(scanner, scanner.input.fileOffset);
  };
  return {
    uri: text.uri,
    read(tree, environment, strip) {
      const budget = new ExpansionBudget(environment.limits, text.bytes.length, surroundings.budget);
      const readRecord = environment.parse.xinclude ? readWithIncludes : readDocument;
      return readRecord(tree, text, { environment, budget, strip }, read);
    },
  };
}

/** A record that came from an entity, and so has been parsed already. */
export function recordInTree(source: Tree, element: number, uri: string): DocumentSource {
  return {
    uri,
    read(tree, _environment, strip) {
      const builder = new TreeBuilder(tree, uri, strip);
      new Copier(source, builder).copy(element);
      return builder.finish();
    },
  };
}
