import { BROWSER_HABITS } from './browser/preset.js';
import { LIBXSLT_HABITS } from './libxslt/preset.js';
import { OPTIONAL_PARTS } from './parts.js';
import type { Habits } from './standard.js';

/** By the value of the option `compat`. */
export const PRESETS: Record<'libxslt' | 'browser', Habits> = {
  libxslt: { ...LIBXSLT_HABITS, ...OPTIONAL_PARTS },
  browser: { ...BROWSER_HABITS, ...OPTIONAL_PARTS },
};
