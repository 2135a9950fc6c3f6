import { isAscii, latin1Text, utf8Bytes, utf8Length, utf8Text } from '#platform';
import { forbiddenCharacter, hasOnlyColonsWrong, shown } from '../../base/characters.js';
import type { ErrorDetails } from '../../base/errors.js';
import { EXPANSION_OVERHEAD } from '../budget.js';
import { malformed, placeIn } from '../place.js';
import type { Fault } from '../recovery.js';
import type { SourceText } from '../source-text.js';
import type { Dtd, Entity } from './dtd.js';

/** A text that declarations are read from: a file, or the replacement text of a parameter entity. */
export interface Frame {
  readonly outer: Frame | undefined;
  readonly entity: Entity | undefined;
  readonly text: string;
  at: number;
  /** The start of the declaration or reference last reached. */
  mark: number;
  readonly isFile: boolean;
  /** The files that led here, the present one last. */
  readonly files: readonly string[];
  /** Whether the present file is other than the document. */
  readonly isExternal: boolean;
}

/** A stretch of a file as a string, with its line ends normalized. */
export function textOf(file: SourceText, start: number, end: number): string {
  const bytes = file.bytes.subarray(start, end);
  const text = isAscii(bytes) ? latin1Text(bytes) : utf8Text(bytes);
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

/** The stack of texts that a DTD is being read from. */
export class DtdInput {
  constructor(
    readonly dtd: Dtd,
    public frame: Frame,
  ) {
    this.checkCharacters();
  }

  place(): ErrorDetails {
    let { frame } = this;
    while (!frame.isFile && frame.outer !== undefined) frame = frame.outer;
    const offset = utf8Length(frame.text.slice(0, frame.mark));
    return placeIn(frame.files[frame.files.length - 1], utf8Bytes(frame.text), offset);
  }

  fail(message: string, hint?: string): never {
    const { isFile, entity } = this.frame;
    const inside = isFile || entity === undefined ? '' : `, in the text of %${shown(entity.name)};`;
    throw malformed(message + inside, this.place(), hint);
  }

  /** Fails, unless the habits are to read past such a fault. */
  recover(fault: Fault, message: string): void {
    if (!this.dtd.environment.habits.recovery[fault]) this.fail(message);
    this.dtd.warn(message, this);
  }

  /** Refuses the name of an entity, a notation or a processing instruction. */
  refuseName(name: string, message: string): void {
    if (!hasOnlyColonsWrong(name)) this.fail(message);
    this.recover('namespaces', message);
  }

  /** Undefined, after a warning, if it is not declared. */
  parameterEntity(name: string): Entity | undefined {
    const { dtd } = this;
    dtd.mayBeIncomplete = true;
    const entity = dtd.findParameter(name);
    if (entity !== undefined) {
      dtd.budget.spend(EXPANSION_OVERHEAD + (entity.text?.length ?? 0));
      return entity;
    }
    const message = `the parameter entity %${shown(name)}; is not declared`;
    if (dtd.declaration.standalone && !this.frame.isExternal) this.fail(message);
    dtd.warn(message, this);
    return undefined;
  }

  /** Goes on reading in an entity. False, after a warning, if its file is not to be had. */
  push(entity: Entity): boolean {
    const { dtd, frame: outer } = this;
    if (entity.text !== undefined) {
      dtd.enter(entity, this);
      const { files, isExternal } = outer;
      this.frame = { outer, entity, text: entity.text, at: 0, mark: 0, isFile: false, files, isExternal };
      return true;
    }
    const file = dtd.load(entity, 'dtd', this);
    if (file === undefined) return false;
    dtd.enter(entity, this);
    const text = textOf(file, 0, file.bytes.length);
    const at = textOf(file, 0, file.declaration.end).length;
    const files = [...new Set([...entity.declaredIn, ...outer.files])].filter((uri) => uri !== file.uri);
    this.frame = { outer, entity, text, at, mark: at, isFile: true, files: [...files, file.uri], isExternal: true };
    this.checkCharacters();
    return true;
  }

  pop(): void {
    const { entity, outer } = this.frame;
    if (entity !== undefined) this.dtd.leave();
    if (outer !== undefined) this.frame = outer;
  }

  private checkCharacters(): void {
    const { frame } = this;
    const at = frame.text.search(/[^\t\n -\uffff]/);
    if (at < 0) return;
    frame.mark = at;
    this.fail(forbiddenCharacter(frame.text.charCodeAt(at)));
  }
}
