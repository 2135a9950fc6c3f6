export { XSLTProcessor } from './processor.js';
