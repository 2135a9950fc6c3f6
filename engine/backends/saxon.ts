import type { Backend } from './backend.js';
import { declaredParameters } from './foreign/declarations.js';
import { readDocument } from './foreign/documents.js';
import { compile } from './saxon/compile.js';
import { linked } from './saxon/library.js';
import { run } from './saxon/run.js';
import { numberResultDocuments, principalSettings } from './saxon/serialization.js';

/** XSLT 2.0 and 3.0, through saxon-js. */
export const saxonBackend: Backend = {
  compile(main, environment, settings) {
    const { sef, modules } = compile(readDocument(main, environment), environment, settings);
    const output = principalSettings(sef);
    const resultDocuments = numberResultDocuments(sef);
    const program = { sef: linked(sef), modules, output, resultDocuments };
    return { engine: 'saxon', output, parameters: declaredParameters(modules), run: (job) => run(program, job) };
  },
};
