import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../library/base/own-files.js';

export function version(): string {
  return JSON.parse(readFileSync(join(packageRoot(), 'package.json'), 'utf8')).version;
}
