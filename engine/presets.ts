/** Every preset of habits, with the optional parts and the extension functions. The polyfill goes without. */

export { extensionNames } from './extensions/index.js';
export { PRESETS } from './habits/presets.js';
export { type Habits, STANDARD_HABITS } from './habits/standard.js';
