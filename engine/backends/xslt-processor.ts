import { XsltError } from '../errors.js';
import type { Backend } from './backend.js';

export const xsltProcessorBackend: Backend = {
  compile() {
    throw new XsltError('INTERNAL', 'the xslt-processor engine is not implemented');
  },
};
