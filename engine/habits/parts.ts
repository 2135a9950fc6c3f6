import { findExtension } from '../extensions/index.js';
import { FastReader } from '../xml/simd/fast-reader.js';
import { readWithIncludes } from '../xml/xinclude/xinclude.js';

/** The large parts that a preset can do without. The browser build leaves them out. */
export const OPTIONAL_PARTS = { findExtension, fastReader: FastReader.for, readWithIncludes };
