import { EventEmitter } from 'node:events';
import { expect, test, vi } from 'vitest';
import { Pool } from '../../cli/exec/pool.js';

const { spawn } = vi.hoisted(() => ({ spawn: vi.fn() }));
vi.mock('node:child_process', () => ({ spawn }));

test.each(['engine', 'script'])('an engine gets its input when the %s is heard first', (first) => {
  const control = Object.assign(new EventEmitter(), { write: vi.fn(), setEncoding: () => control });
  spawn.mockReturnValue(Object.assign(new EventEmitter(), { stdio: [null, null, null, control] }));
  const pool = new Pool('folder', () => {});
  pool.announce(3);
  const events = [() => control.emit('data', '{"kind":"waiting"}\n'), () => pool.announce(3)];
  for (const event of first === 'engine' ? events : events.reverse()) event();
  expect(control.write.mock.calls).toEqual([['3\n'], ['3\n']]);
});
