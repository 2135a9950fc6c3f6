/** What a command must inherit that Node.js would not pass on by itself. */
import { fstatSync, readdirSync, readFileSync } from 'node:fs';
import { quietly } from '../../library/base/system-error.js';

/**
 * The descriptors above 2 that this process was given, such as those of make's job server. Node's own cannot be told
 * from them by a flag, but they are event queues, which have no type, and pipes of which both ends are here.
 */
export function inheritedDescriptors(): number[] {
  const open = (quietly(() => readdirSync('/dev/fd')) ?? []).map(Number).flatMap((descriptor) => {
    const status = descriptor > 2 ? quietly(() => fstatSync(descriptor)) : undefined;
    return status === undefined || status.mode >> 12 === 0 || status.ino === 0 ? [] : [{ descriptor, status }];
  });
  const jobServer = /--jobserver-\w+=(\d+),(\d+)/.exec(process.env.MAKEFLAGS ?? '')?.map(Number) ?? [];
  return open
    .filter(({ descriptor, status }) => {
      const isPaired =
        status.isFIFO() && open.some((other) => other.status !== status && other.status.ino === status.ino);
      return !isPaired || jobServer.includes(descriptor);
    })
    .map(({ descriptor }) => descriptor);
}

const REPLACEMENT = '\uFFFD';

/** Where the system shows them, the strings that this process was started with, a character for each byte. */
function original(name: 'cmdline' | 'environ'): string[] | undefined {
  return quietly(() => readFileSync(`/proc/self/${name}`, 'latin1').split('\0').slice(0, -1));
}

/** Shell code that sets a variable to these bytes. It is all digits, and the dot keeps line ends at the end. */
function assignment(name: string, bytes: string): string {
  const escapes = [...bytes].map((byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`).join('');
  return `${name}=$(printf '${escapes}.'); ${name}=\${${name}%.}\n`;
}

/**
 * Node.js has replaced the bytes that are not UTF-8 in its arguments, of which `command` is the last, and in its
 * environment. This is a command line that puts them back, by way of a shell.
 */
export function withOriginalBytes(command: readonly string[], shell: string | undefined): readonly string[] {
  const isChanged = (text: string | undefined): boolean => text?.includes(REPLACEMENT) === true;
  if (shell === undefined || ![...command, ...Object.values(process.env)].some(isChanged)) return command;
  const words = original('cmdline')?.slice(-command.length);
  if (!words?.every((word, index) => Buffer.from(word, 'latin1').toString() === command[index])) return command;
  let script = '';
  for (const variable of original('environ') ?? []) {
    const [, name, value] = /^([A-Za-z_]\w*)=(.*)$/s.exec(variable) ?? [];
    if (name !== undefined && name !== 'PATH' && isChanged(process.env[name])) script += assignment(name, value);
  }
  const quoted = command.map((word, index) => {
    if (!isChanged(word)) return `"\${${index + 1}}"`;
    script += assignment(`xsltkit_${index}`, words[index]);
    return `"$xsltkit_${index}"`;
  });
  return [shell, '-c', `${script}exec ${quoted.join(' ')}`, 'xsltkit', ...command];
}
