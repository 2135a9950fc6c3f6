import type { Environment } from '../base/environment.js';
import type { Tree } from '../tree/tree.js';
import type { Recovery } from './recovery.js';
import type { ReadOptions, Scanner } from './scanner.js';
import type { FastReader } from './simd/fast-reader.js';
import type { SourceText } from './source-text.js';

/** The choices that the parser reads. */
export interface XmlHabits {
  readonly recovery: Recovery;
  /** xml:space in a source does not stop xsl:strip-space. */
  readonly stripsPreservedSpace: boolean;
  /** Gives a quicker reader for this much content, where one pays. */
  fastReader?(scanner: Scanner, bytes: number): FastReader | undefined;
  /** Without it, XInclude's elements are read as any others. */
  readWithIncludes?(tree: Tree, file: SourceText, options: ReadOptions): number;
}

export const STANDARD_XML_HABITS: XmlHabits = {
  recovery: {},
  stripsPreservedSpace: false,
};

export type XmlEnvironment = Environment<XmlHabits>;
