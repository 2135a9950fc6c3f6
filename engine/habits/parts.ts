import type { XsltHabits } from '../compiler/xslt/habits.js';
import * as ahead from '../compiler/xslt/units/ahead.js'; // deferred
import { indexRules } from '../compiler/xslt/units/rule-index.js';
import { findExtension } from '../extensions/index.js';
import type { Xslt1Machine } from '../runtime/program.js';
import * as interruption from '../runtime/run/interruption.js'; // deferred
import { FastReader } from '../xml/simd/fast-reader.js';
import * as xinclude from '../xml/xinclude/xinclude.js'; // deferred

/** The large parts that a preset can do without. The browser build leaves them out. */
export const OPTIONAL_PARTS = {
  findExtension,
  fastReader: FastReader.for,
  readWithIncludes: (tree, file, options) => xinclude.readWithIncludes(tree, file, options),
  viewAhead: (stylesheet, key) => ahead.viewAhead(stylesheet, key),
  indexRules,
  interrupt: (machine: Xslt1Machine) => new interruption.Interruption(machine),
} satisfies Partial<XsltHabits>;
