/** Cutting a file into records, and writing them as rows. */
export { unescapeName } from './base/escaped-names.js';
export { BETWEEN_VALUES, Fields } from './formats/csv/fields.js';
export { CsvWriter, LINE_END } from './formats/csv/writer.js';
export { elementOf, type SplitRecord } from './xml/split/records.js';
export { RecordSplitter } from './xml/split/splitter.js';
