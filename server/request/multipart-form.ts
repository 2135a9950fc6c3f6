import { isUtf8 } from 'node:buffer';
import { decodeResult } from '../../library/run/decode.js';
import { badRequest } from '../base/problem.js';
import type { Upload } from '../work/task.js';
import type { Draft } from './draft.js';
import { isField, quoted } from './fields.js';
import type { Part } from './multipart.js';

function textOf({ field, bytes, charset = 'utf-8' }: Part): string {
  try {
    if (!/^utf-?8$/i.test(charset) || isUtf8(bytes)) return decodeResult(bytes, charset);
  } catch {}
  throw badRequest(`the field ${quoted(field)} cannot be read as ${quoted(charset)}`);
}

/** Text typed into a form arrives in UTF-8, whatever its declaration says. A file is as it was saved. */
function charsetOf({ charset, filename, bytes }: Part): string | undefined {
  const isTyped = filename === undefined && isUtf8(bytes) && !bytes.includes(0) && !bytes.includes(0x1b);
  return charset ?? (isTyped ? 'utf-8' : undefined);
}

/** Files by name. Two different files may not share one. */
class Files {
  readonly byName = new Map<string, Upload>();

  isFree(name: string, bytes: Uint8Array): boolean {
    const known = this.byName.get(name);
    return known === undefined || Buffer.compare(known.bytes, bytes) === 0;
  }

  /** curl drops the folders of a file's name, so a field whose name looks like a path names the file instead. */
  addSide({ field, filename, bytes }: Part): void {
    const isPath = /[./]/.test(field);
    const name = isPath || filename === undefined ? field : filename;
    if (!this.isFree(name, bytes)) {
      throw badRequest(
        `two files are named ${quoted(name)}`,
        'give each its path as the field: -F lib/a.xsl=@lib/a.xsl',
      );
    }
    this.byName.set(name, { name, bytes });
  }

  addMain(part: Part): Upload {
    const { field, filename, bytes, mediaType } = part;
    const name = filename !== undefined && this.isFree(filename, bytes) ? filename : field;
    if (this.byName.size > 0 || filename !== undefined) this.byName.set(name, { name, bytes });
    return { name, bytes, mediaType, charset: charsetOf(part) };
  }
}

export function readMultipartForm(draft: Draft, parts: readonly Part[]): void {
  const files = new Files();
  const main = new Map<string, Part>();
  const aliases: Part[] = [];
  for (const part of parts) {
    const { field, filename } = part;
    if (field === 'xml' || field === 'xsl') {
      if (main.has(field)) throw badRequest(`${field} is given twice`);
      main.set(field, part);
    } else if (field === 'schema' && filename !== undefined) {
      files.addSide(part);
      draft.set(field, filename);
    } else if (isField(field) || /^(param|ns)\./.test(field)) draft.set(field, textOf(part));
    else if (field === 'stylesheet' || field === 'source') {
      if (filename !== undefined) throw badRequest(`send the document as xml and the stylesheet as xsl, not ${field}`);
      draft.set(field === 'source' ? 'sourceUrl' : 'stylesheetName', textOf(part));
    } else if (filename !== undefined || /\.\w+$/.test(field)) {
      files.addSide(part);
      aliases.push(part);
    } else draft.set(field, '');
  }
  const [xml, xsl] = [main.get('xml'), main.get('xsl')];
  draft.stylesheet = xsl && files.addMain(xsl);
  draft.source = xml && files.addMain(xml);
  for (const { filename: name, bytes } of aliases) {
    if (name !== undefined && !files.byName.has(name)) files.byName.set(name, { name, bytes });
  }
  if (files.byName.size > 0) draft.files = [...files.byName.values()];
}
