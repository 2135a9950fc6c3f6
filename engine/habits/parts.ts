import { viewAhead } from '../compiler/xslt/units/ahead.js';
import { indexRules } from '../compiler/xslt/units/rule-index.js';
import type { Machine } from '../core/machine/machine.js';
import { findExtension } from '../extensions/index.js';
import { Interruption } from '../runtime/run/interruption.js';
import { FastReader } from '../xml/simd/fast-reader.js';
import { readWithIncludes } from '../xml/xinclude/xinclude.js';

/** The large parts that a preset can do without. The browser build leaves them out. */
export const OPTIONAL_PARTS = {
  findExtension,
  fastReader: FastReader.for,
  readWithIncludes,
  viewAhead,
  indexRules,
  interrupt: (machine: Machine) => new Interruption(machine),
};
