// Synchronous tests in a row never let a worker hear from Vitest, which takes a minute of that for a fault.
import { setImmediate } from 'node:timers/promises';
import { afterEach } from 'vitest';

afterEach(() => setImmediate());
