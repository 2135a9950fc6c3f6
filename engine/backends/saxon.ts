import { XsltError } from '../errors.js';
import type { Backend } from './backend.js';

export const saxonBackend: Backend = {
  compile() {
    throw new XsltError('INTERNAL', 'the saxon engine is not implemented');
  },
};
