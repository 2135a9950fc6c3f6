import type { Environment } from '../base/environment.js';
import type { Recovery } from './recovery.js';

/** The choices that the parser reads. */
export interface XmlHabits {
  readonly recovery: Recovery;
  /** xml:space in a source does not stop xsl:strip-space. */
  readonly stripsPreservedSpace: boolean;
}

export const STANDARD_XML_HABITS: XmlHabits = {
  recovery: {},
  stripsPreservedSpace: false,
};

export type XmlEnvironment = Environment<XmlHabits>;
