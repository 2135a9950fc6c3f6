import { shown } from '../../base/characters.js';
import { XsltError } from '../../base/errors.js';
import { limitExceeded } from '../../base/limits.js';
import type { Resource } from '../../base/resource.js';
import type { ExpansionBudget } from '../budget.js';
import type { Declaration } from '../declaration.js';
import type { XmlEnvironment } from '../habits.js';
import { type Located, malformed, placed } from '../place.js';
import { warnOnce } from '../recovery.js';
import { undeclaredEntity, undeclaredHint } from '../references.js';
import { readSourceText, type SourceText } from '../source-text.js';
import { AttributeList } from './attribute-list.js';

/** A general or parameter entity, or the external subset. */
export class Entity {
  /** The replacement text of an internal entity. */
  text: string | undefined = undefined;
  systemId = '';
  publicId: string | undefined = undefined;
  isUnparsed = false;
  /** Worked out on first use. */
  bytes: Uint8Array | undefined = undefined;
  hasMarkup: boolean | undefined = undefined;
  file: SourceText | undefined = undefined;

  constructor(
    readonly name: string,
    /** The files that led to its declaration. The last holds it, and is the base of `systemId`. */
    readonly declaredIn: readonly string[],
    readonly isInInternalSubset: boolean,
  ) {}
}

/** Whether an error from the loader means only that the resource is not to be had. */
export function isUnavailable(error: unknown): error is XsltError {
  return (
    error instanceof XsltError &&
    /^(NOT_FOUND|READ_FAILED|FETCH_FAILED|ACCESS_DENIED|INVALID_ARGUMENT)$/.test(error.code)
  );
}

/** What an external subset declares. Many documents share it, so nothing of one document may be noted in it. */
export interface ExternalSubset {
  readonly generalEntities: ReadonlyMap<string, Entity>;
  readonly attributeLists: ReadonlyMap<string, AttributeList>;
  readonly elementsOnly: ReadonlySet<string>;
  readonly unparsed: readonly Entity[];
}

/** What a document's DTD declares, as far as a processor that does not validate needs it. */
export class Dtd {
  readonly generalEntities: Map<string, Entity>;
  readonly parameterEntities = new Map<string, Entity>();
  /** Name to absolute URI. */
  unparsedEntities: Map<string, string> | undefined;
  /** False while the internal subset is all there is, so that every entity must be declared in it. */
  mayBeIncomplete: boolean;
  readonly attributeLists: Map<string, AttributeList>;
  /** The elements that are declared to hold elements and no text. */
  readonly elementsOnly: Set<string>;
  /** The document and those that led to it, which must all be allowed to read what is declared. */
  referrers: readonly string[];
  private external: ExternalSubset | undefined;
  private readonly warned: Set<string>;
  /** The entities that are being expanded. */
  private readonly open: Entity[] = [];

  /** With `declared`, it has the declarations that were read for another document or record. */
  constructor(
    readonly declaration: Declaration,
    readonly environment: XmlEnvironment,
    readonly budget: ExpansionBudget,
    declared?: Dtd,
  ) {
    this.generalEntities = declared?.generalEntities ?? new Map();
    this.unparsedEntities = declared?.unparsedEntities;
    this.mayBeIncomplete = declared?.mayBeIncomplete ?? false;
    this.attributeLists = declared?.attributeLists ?? new Map();
    this.elementsOnly = declared?.elementsOnly ?? new Set();
    this.warned = declared?.warned ?? new Set();
    this.referrers = declared?.referrers ?? [];
    this.external = declared?.external;
  }

  /** Its declarations hold where the internal subset has none. */
  addExternal(subset: ExternalSubset): void {
    this.external = subset;
    for (const [element, list] of this.attributeLists) list.addMissing(subset.attributeLists.get(element));
  }

  findGeneral(name: string): Entity | undefined {
    const own = this.generalEntities.get(name);
    const shared = own ?? this.external?.generalEntities.get(name);
    if (own !== undefined || shared === undefined || shared.text !== undefined) return shared;
    // Each document loads the entity's file for itself.
    const copy = Object.assign(new Entity(name, shared.declaredIn, false), shared);
    this.generalEntities.set(name, copy);
    return copy;
  }

  findParameter(name: string): Entity | undefined {
    return this.parameterEntities.get(name);
  }

  declareAttributes(element: string): AttributeList {
    let list = this.attributeLists.get(element);
    if (list === undefined) {
      list = new AttributeList();
      this.attributeLists.set(element, list);
    }
    return list;
  }

  attributeList(element: string): AttributeList | undefined {
    const own = this.attributeLists.size === 0 ? undefined : this.attributeLists.get(element);
    return (own ?? this.external?.attributeLists.get(element))?.complete();
  }

  hasElementContent(element: string): boolean {
    return this.elementsOnly.has(element) || this.external?.elementsOnly.has(element) === true;
  }

  /** Undefined, after a warning, where only validity requires a declaration (XML 1.0, section 4.1). */
  generalEntity(name: string, where: Located, isInExternalMarkup = false): Entity | undefined {
    const entity = this.findGeneral(name);
    const standalone = this.declaration.standalone && !isInExternalMarkup;
    if (entity === undefined) {
      if (standalone || !this.mayBeIncomplete)
        throw malformed(undeclaredEntity(name), where.place(), undeclaredHint(name));
      this.warn(`${undeclaredEntity(name)}, so it is left out`, where);
    } else if (standalone && !entity.isInInternalSubset) {
      throw malformed(`the document says standalone="yes", but &${shown(name)}; is declared outside it`, where.place());
    }
    return entity;
  }

  enter(entity: Entity, where: Located): void {
    if (this.open.includes(entity))
      throw malformed(`the entity "${shown(entity.name)}" refers to itself`, where.place());
    const { limits } = this.environment;
    if (this.open.push(entity) > limits.nesting) throw limitExceeded('nesting', limits, where.place());
  }

  leave(): void {
    this.open.pop();
  }

  /** The text of an external entity. Undefined, after a warning, if it is not to be had and may be left out. */
  load(entity: Entity, purpose: 'dtd' | 'entity', where: Located): SourceText | undefined {
    const file = this.fileOf(entity, purpose, where);
    if (file !== undefined) this.budget.countFile(file.uri, file.bytes.length);
    return file;
  }

  /** Likewise, but it is not charged to the budget. */
  fileOf(entity: Entity, purpose: 'dtd' | 'entity', where: Located): SourceText | undefined {
    if (entity.file !== undefined) return entity.file;
    const resource = this.fetch(entity, purpose, where);
    entity.file = resource && this.decode(resource, where);
    return entity.file;
  }

  warn(text: string, where: Located, cause?: XsltError): void {
    warnOnce(this.warned, this.environment, text, where, cause);
  }

  private fetch(entity: Entity, purpose: 'dtd' | 'entity', where: Located): Resource | undefined {
    const { name, systemId, publicId, declaredIn } = entity;
    const base = declaredIn[declaredIn.length - 1];
    const referrers = [...new Set([...this.referrers, ...declaredIn])];
    try {
      return this.environment.loader.load({ href: systemId, base, referrers, purpose, publicId });
    } catch (error) {
      if (!isUnavailable(error)) throw error;
      if (purpose === 'dtd') {
        const what = name === '' ? 'the DTD' : `the parameter entity %${shown(name)};`;
        this.warn(`${what} was not read: ${error.message}`, where, error);
      } else {
        const message = `the entity &${shown(name)}; cannot be read: ${error.message}`;
        if (!this.environment.habits.recovery.missingEntities)
          throw placed(new XsltError(error.code, message, { hint: error.hint, cause: error }), where);
        this.warn(message, where, error);
      }
      // It is not asked for again.
      entity.text = '';
      return undefined;
    }
  }

  private decode(resource: Resource, where: Located): SourceText {
    const file = readSourceText(resource, this.environment, true);
    const { version } = file.declaration;
    if (version !== '1.0' && this.declaration.version === '1.0') {
      throw malformed(`an XML 1.0 document cannot use an entity in XML ${version}`, where.place());
    }
    return file;
  }
}
