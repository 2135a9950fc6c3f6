import { mkdirSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildBrowser } from './build/browser.js';
import { buildCommands, makeCodeCache } from './build/commands.js';
import { buildLibrary } from './build/library.js';
import { writeLicences } from './build/licences.js';
import { buildPlayground } from './build/playground.js';
import { buildVendor } from './build/vendor.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');

const types = process.argv.includes('--no-types') ? undefined : (await import('./build/types.js')).buildTypes();
const [playground] = await Promise.all([buildPlayground(), buildBrowser(), buildLibrary(), buildCommands(), types]);
writeLicences([playground, ...(await buildVendor())]);
makeCodeCache();
