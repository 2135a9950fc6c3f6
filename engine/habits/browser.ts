import { LIBXSLT_HABITS } from './libxslt/preset.js';
import type { Habits } from './standard.js';

/** `compat: 'browser'`: Chromium ran libxslt, with a collation of its own for xsl:sort. */
export const BROWSER_HABITS: Habits = { ...LIBXSLT_HABITS, name: 'browser', sortsByCodePoint: false };
