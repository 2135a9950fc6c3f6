import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildCommands } from './build/commands.js';
import { buildLibrary, buildPlayground, buildTypes } from './build/library.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

const parts = [buildLibrary(), buildPlayground(), buildCommands()];
if (!process.argv.includes('--no-types')) parts.push(buildTypes());
await Promise.all(parts);
