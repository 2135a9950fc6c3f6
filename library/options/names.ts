/** For checking the names that a user gives. */
export { isNCName } from '../../engine/base/characters.js';
export { suggestion } from '../../engine/base/likeness.js';
