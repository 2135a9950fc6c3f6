import { XsltError } from '../../../engine/base/errors.js';
import type { Backend, CompiledStylesheet } from '../backend.js';
import { declaredOutput, declaredParameters } from '../foreign/declarations.js';
import { readDocument } from '../foreign/documents.js';
import { run } from './run.js';
import { Variants } from './variants.js';

/** XSLT 2.0 and 3.0, through saxon-js. */
export const saxonBackend: Backend = {
  compile(main, environment, settings) {
    const variants = new Variants(readDocument(main, environment), settings);
    let output: CompiledStylesheet['output'];
    try {
      output = variants.programFor(settings.parameters ?? new Map(), environment).output;
    } catch (error) {
      const mayWait = error instanceof XsltError && !settings.isCheck;
      if (!mayWait || !variants.lacksValueFor(error, settings.parameters)) throw error;
      output = declaredOutput(variants.modules);
    }
    return {
      engine: 'saxon',
      output,
      parameters: declaredParameters(variants.modules),
      run: (job) => run(variants.programFor(job.parameters, job.environment), job),
    };
  },
};
