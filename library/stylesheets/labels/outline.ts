import { XsltError } from '../../../engine/base/errors.js';
import type { Backend } from '../../backends/backend.js';
import { declaredOutput, declaredParameters } from '../../backends/foreign/declarations.js';
import { readDocument } from '../../backends/foreign/documents.js';
import { modulesOf } from './survey.js';

/** Stands in for saxon-js, which takes seconds to compile, where only what a stylesheet declares is wanted. */
export const outlineBackend: Backend = {
  compile(main, environment) {
    const modules = [...modulesOf(readDocument(main, environment), environment)];
    return {
      engine: 'saxon',
      output: declaredOutput(modules),
      parameters: declaredParameters(modules),
      run() {
        throw new XsltError('INTERNAL', 'a stylesheet that was only outlined was run');
      },
    };
  },
};
