/** The `xsltproc` that a build finds on its PATH. */
import { accessSync, constants, existsSync } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';
import { packageRoot } from '../../library/base/own-files.js';
import { quietly } from '../../library/base/system-error.js';
import { Exit } from '../report/exit-codes.js';
import { END_OF_CALL } from './call.js';
import { SLOTS } from './folder.js';

const KILLED_BY_SIGPIPE = 141;
const TOOL_NAMES = ['sh', 'cat', 'head', 'tail', 'mkfifo'] as const;

/** By absolute path, since a call may have any PATH. */
export type Tools = Record<(typeof TOOL_NAMES)[number], string>;

/** Undefined on a system that lacks any of them. */
export function findTools(): Tools | undefined {
  if (process.platform === 'win32') return undefined;
  const folders = ['/bin', '/usr/bin', ...(process.env.PATH ?? '').split(delimiter).filter(isAbsolute)];
  const isProgram = (path: string) => quietly(() => accessSync(path, constants.X_OK) ?? true);
  const found = TOOL_NAMES.map((name) => [name, folders.map((folder) => join(folder, name)).find(isProgram)]);
  return found.every(([, path]) => path !== undefined) ? Object.fromEntries(found) : undefined;
}

const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;
const ordinaryProgram = (): string => join(packageRoot(), 'bin', 'xsltkit-xsltproc.cjs');

/** For a system with no shell: every call is a process of its own. */
export function ordinaryScript(): string {
  if (process.platform !== 'win32') return `#!${process.execPath}\nrequire(${JSON.stringify(ordinaryProgram())});\n`;
  return `@"${process.execPath.replaceAll('%', '%%')}" "${ordinaryProgram().replaceAll('%', '%%')}" %*\r\n`;
}

/** A sandbox inside the build has files or a network of its own, which the engines do not share. */
function namespaceTests(): string {
  return ['ns/mnt', 'ns/net', 'root']
    .filter((name) => existsSync(`/proc/${process.pid}/${name}`))
    .map((name) => ` && [ /proc/self/${name} -ef /proc/${process.pid}/${name} ]`)
    .join('');
}

/** Shell code from which the script prints these bytes. Whatever means something to a shell or to printf is in octal. */
export function printingCode(bytes: Buffer): Buffer {
  const octal = (character: string): string => `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`;
  return Buffer.from(`xsltkit_format='${bytes.toString('latin1').replace(/^-|[%'\\]|[^\n -~]/g, octal)}'\n`);
}

/**
 * The script alone touches the caller's streams, so they may be of any kind. It starts no process but `cat` for large
 * output and `head` for input. A reply is a letter and its operands: `m` a line for standard error, `e` a piece for it,
 * `o` or `p` a piece of output with the total so far, `i` how much input to read, and `x` the exit code.
 *
 * A slot that has been taken is announced even if the disk had no room for the description: only `exec` can free it.
 * A FIFO is first opened both ways, so that the script cannot hang if `exec` has gone. When the replies
 * end with no exit code, the call runs the ordinary way, on the input that was kept and less the output that was given.
 */
export function shellScript(folder: string, tools: Tools): string {
  const ordinary = `${quoted(process.execPath)} ${quoted(ordinaryProgram())} "$@"`;
  const cat = quoted(tools.cat);
  return `#!${tools.sh}
set +aeu
xsltkit_folder=${quoted(folder)} xsltkit_slot=0 xsltkit_given=0 xsltkit_code=

xsltkit_claim() {
  set -C
  while [ "$xsltkit_slot" -lt ${SLOTS} ]; do
    xsltkit_path=$xsltkit_folder/$xsltkit_slot
    if [ ! -e "$xsltkit_path.call" ]; then
      { umask && pwd -P && printf '\\0' && export -p && printf '\\0%s' "$#" "$@" ${END_OF_CALL}; :; } >"$xsltkit_path.call" && return
    fi
    xsltkit_slot=$((xsltkit_slot + 1))
  done
  return 1
}

xsltkit_announce() {
  { echo "$xsltkit_slot" 1<>"$xsltkit_folder/calls"; } 2>/dev/null
}

# A reader that has gone, as head does, is no fault.
xsltkit_failed() {
  [ "$1" != ${KILLED_BY_SIGPIPE} ] || exit ${Exit.Success}
  exit ${Exit.CannotWrite}
}

xsltkit_obey() {
  { command exec 8<>"$xsltkit_path" 9<"$xsltkit_path"; } 2>/dev/null || return
  exec 8<&-
  trap : PIPE
  xsltkit_announce
  while LC_ALL=C IFS= read -r xsltkit_line <&9; do
    xsltkit_rest=\${xsltkit_line#?}
    case $xsltkit_line in
    m*) printf '%s\\n' "$xsltkit_rest" >&2 ;;
    e*) ${cat} "$xsltkit_path.$xsltkit_rest" >&2 9<&- ;;
    o*)
      { command exec 7<"$xsltkit_path.\${xsltkit_rest% *}"; } 2>/dev/null || { xsltkit_code=; return; }
      xsltkit_given=\${xsltkit_rest#* }
      ${cat} <&7 9<&- || xsltkit_failed $? ;;
    p*)
      { command . "$xsltkit_path.\${xsltkit_rest% *}"; } 2>/dev/null || { xsltkit_code=; return; }
      xsltkit_given=\${xsltkit_rest#* }
      # Only cat says why it cannot write.
      printf "$xsltkit_format" 2>/dev/null || { printf '\\n' | ${cat}; xsltkit_failed $?; } ;;
    i*)
      { command exec 8>>"$xsltkit_path.in" 7<"$xsltkit_path.in"; } 2>/dev/null || return
      ${quoted(tools.head)} -c "$xsltkit_rest" >&8 9<&- || exit ${Exit.DocumentInvalid}
      exec <&7
      xsltkit_announce ;;
    x*) xsltkit_code=$xsltkit_rest ;;
    esac
  done
}

if [ -O "$xsltkit_folder/calls" ]${namespaceTests()} && xsltkit_claim "$@" 2>/dev/null; then
  xsltkit_obey 7</dev/null 8</dev/null 9</dev/null
  [ -z "$xsltkit_code" ] || exit "$xsltkit_code"
fi
[ "$xsltkit_given" != 0 ] || exec ${ordinary}
exec 9>&1
# Only the failures are noted. That of tail comes first in rank, since the call takes it for a reader that has gone.
xsltkit_code=$({ { ${ordinary} || echo "$?" >&8; } | ${quoted(tools.tail)} -c "+$((xsltkit_given + 1))" >&9 || echo "<$?>" >&8; } 8>&1)
case $xsltkit_code in
*'<'*) xsltkit_code=\${xsltkit_code#*<}; xsltkit_failed "\${xsltkit_code%>*}" ;;
esac
exit "\${xsltkit_code:-0}"
`;
}
