/** For checking documents against schemas. It brings all of XSLT 3.0 with it. */
export { warningOf } from './base/errors.js';
export { compileRules, SCHEMATRON_NAMESPACES } from './schematron/index.js';
export { findingAt, Report, type ValidationResult } from './schematron/report.js';
export { invalidSchema, type Schema, type SchemaEnvironment } from './schematron/schema.js';
export { XML_NAMESPACE } from './tree/names.js';
export { Paths } from './xpath3/functions/path.js';
