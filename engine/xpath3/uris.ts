export { resolveUri } from '../xdm/uris.js';
