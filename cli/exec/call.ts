/** What the script writes down of a call, and how an engine takes that on. */

export interface Call {
  readonly umask: number;
  readonly folder: string;
  readonly environment: ReadonlyMap<string, string>;
  readonly args: readonly string[];
}

/** Follows the last argument, so that one that a full disk has cut short is not taken for the whole. */
export const END_OF_CALL = '.';

/** These take effect only as a process starts. */
const READ_AT_START =
  /^(NODE_(OPTIONS|EXTRA_CA_CERTS|ICU_DATA|USE_\w+)|SSL_CERT_\w+|OPENSSL_CONF|LD_PRELOAD|DYLD_INSERT_\w+|FAKETIME\w*)$/;

/** Shells differ in how they quote: '…', "…", $'…' or a backslash. */
const PART = /'([^']*)'|"((?:[^"\\]|\\.)*)"|\$'((?:[^'\\]|\\.)*)'|\\(.)|([^'"\\\n])/gs;
const DECLARATION = new RegExp(`^(?:export|declare -\\w+) ([^=\\n]+)(?:=((?:${PART.source})*))?$`, 'gms');
const CONTROLS: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27, E: 27 };

/** From one character for each byte. What is not UTF-8 is replaced, as it is in the arguments of any Node.js process. */
const decoded = (bytes: string): string => Buffer.from(bytes, 'latin1').toString();

function withoutEscapes(text: string): string {
  return text.replace(/\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|(.))/gs, (_, octal, hex, other) => {
    if (other === undefined) return String.fromCharCode(octal ? Number.parseInt(octal, 8) : Number.parseInt(hex, 16));
    return other in CONTROLS ? String.fromCharCode(CONTROLS[other]) : other;
  });
}

function unquoted(word: string): string {
  return word.replace(PART, (_, single, double, dollar, escaped, plain) => {
    if (dollar !== undefined) return withoutEscapes(dollar);
    return single ?? double?.replace(/\\([$`"\\])/g, '$1') ?? escaped ?? plain;
  });
}

/** Reads what `export -p` prints, which is the only way for a shell to list its environment without a process. */
function parseExports(text: string): Map<string, string> {
  const variables = new Map<string, string>();
  for (const [, name, word] of text.matchAll(DECLARATION)) {
    if (word !== undefined) variables.set(name, decoded(unquoted(word)));
  }
  return variables;
}

/** Most calls of a build have the environment of the call before. */
let last: { exports: string; environment: Call['environment'] } | undefined;

/** Undefined if the shell could not describe the call, as when its folder has been removed or the disk is full. */
export function parseCall(bytes: Buffer): Call | undefined {
  const [head, exports, count, ...args] = bytes.toString('latin1').split('\0');
  const [, umask, folder] = /^([0-7]+)\n(\/.*)\n$/s.exec(head) ?? [];
  if (folder === undefined || args.pop() !== END_OF_CALL || args.length !== Number(count)) return undefined;
  if (last?.exports !== exports) last = { exports, environment: parseExports(exports) };
  const { environment } = last;
  return { umask: Number.parseInt(umask, 8), folder: decoded(folder), environment, args: args.map(decoded) };
}

/** A copy, since each look at `process.env` is slow. */
let present: ReadonlyMap<string, string | undefined> | undefined;

/** Gives this process the call's folder, environment and umask. False if only a new process can have them. */
export function adopt({ umask, folder, environment }: Call): boolean {
  const before = present ?? new Map(Object.entries(process.env));
  const names = new Set(before === environment ? [] : [...before.keys(), ...environment.keys()]);
  const changed = [...names].filter((name) => before.get(name) !== environment.get(name));
  if (changed.some((name) => READ_AT_START.test(name))) return false;
  try {
    process.chdir(folder);
  } catch {
    return false;
  }
  process.umask(umask);
  for (const name of changed) {
    if (environment.has(name)) process.env[name] = environment.get(name);
    else delete process.env[name];
  }
  present = environment;
  return true;
}
