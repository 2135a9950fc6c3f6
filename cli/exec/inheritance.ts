/** What a command must inherit that Node.js would not pass on by itself. */
import { fstatSync, readdirSync, readFileSync, readlinkSync, type Stats, writeSync } from 'node:fs';
import { quietly } from '../../library/base/system-error.js';

const isWritable = (descriptor: number): boolean => quietly(() => writeSync(descriptor, Buffer.alloc(0))) === 0;

/** Where the system shows it, what a process has open: a path, or `pipe:[INODE]` for a pipe that has no name. */
function openIn(pid: number | 'self'): (string | undefined)[] | undefined {
  const folder = `/proc/${pid}/fd`;
  return quietly(() => readdirSync(folder))?.map((name) => quietly(() => readlinkSync(`${folder}/${name}`)));
}

/**
 * The descriptors above 2 that this process was given, such as those of make's job server. Node's own cannot be told
 * from them by a flag, but they are event queues, which have no type, and nameless pipes of which exactly the two
 * ends are here, and which neither the parent nor MAKEFLAGS knows.
 */
export function inheritedDescriptors(): number[] {
  const open = (quietly(() => readdirSync('/dev/fd')) ?? []).map(Number).flatMap((descriptor) => {
    const status = quietly(() => fstatSync(descriptor));
    return status === undefined || status.mode >> 12 === 0 || status.ino === 0 ? [] : [{ descriptor, status }];
  });
  const jobServer = /--jobserver-\w+=(\d+),(\d+)/.exec(process.env.MAKEFLAGS ?? '')?.map(Number) ?? [];
  const [own, parents] = [openIn('self'), openIn(process.ppid)];
  const isOwnPipe = ({ ino, dev }: Stats): boolean => {
    const ends = open
      .filter(({ status }) => status.ino === ino && status.dev === dev)
      .map(({ descriptor }) => descriptor);
    if (ends.length !== 2 || ends.some((end) => end <= 2 || jobServer.includes(end))) return false;
    if (own?.includes(`pipe:[${ino}]`) === false || parents?.includes(`pipe:[${ino}]`)) return false;
    return isWritable(ends[0]) !== isWritable(ends[1]);
  };
  return open
    .filter(({ descriptor, status }) => descriptor > 2 && !(status.isFIFO() && isOwnPipe(status)))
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
