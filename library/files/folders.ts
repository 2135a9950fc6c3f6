import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { quietly } from '../base/system-error.js';
import { readFailure } from './files.js';

/** The files in a folder, and the folders that were read to find them. Hidden files and linked folders are left out. */
export function listFolder(path: string, recurse: boolean, shown: string): { files: string[]; folders: string[] } {
  const files: string[] = [];
  const folders = [path];
  try {
    for (const folder of folders) {
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        const child = join(folder, entry.name);
        if (entry.name.startsWith('.')) continue;
        if (entry.isDirectory() && recurse) folders.push(child);
        else if (entry.isFile() || quietly(() => statSync(child).isFile())) files.push(child);
      }
    }
  } catch (cause) {
    throw readFailure(cause, `the folder ${shown}`);
  }
  return { files, folders };
}
