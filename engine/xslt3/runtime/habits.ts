import type { RuntimeHabits } from '../../core/machine/habits.js';

/** A run that needs a URL does not look ahead: it simply starts again. */
export const habitsOfRun = (habits: RuntimeHabits): RuntimeHabits => ({ ...habits, interrupt: undefined });
