import './build-id.js';
import type { Environment, ParseSettings } from '../../engine/base/environment.js';
import { XsltError } from '../../engine/base/errors.js';
import { DEFAULT_LIMITS, type Limits } from '../../engine/base/limits.js';
import type { Resource } from '../../engine/base/resource.js';
import type { Parameter } from '../../engine/core/machine/job.js';
import { PRESETS } from '../../engine/habits/presets.js';
import { type Habits, STANDARD_HABITS } from '../../engine/habits/standard.js';
import { Profiler } from '../../engine/run.js';
import { xmlSource } from '../../engine/xml/parse.js';
import type { CompileSettings } from '../../library/backends/backend.js';
import { nativeBackend } from '../../library/backends/native.js';
import { xslt3Backend } from '../../library/backends/xslt3/backend.js';

/** Files by name. A transformation starts from `style.xsl` and `source.xml`. */
export type Files = Record<string, string | Uint8Array>;

export interface Settings extends CompileSettings {
  limits?: Partial<Limits>;
  xsltVersion?: '3.0';
  compat?: 'libxslt';
  parse?: ParseSettings;
}

const FOLDER = 'memory:/';

export function resourceAmong(files: Files, href: string, base: string = FOLDER): Resource {
  const uri = URL.canParse(href, base) ? new URL(href, base).href : '';
  const name = uri.slice(FOLDER.length);
  if (!uri.startsWith(FOLDER) || !Object.hasOwn(files, name)) throw new XsltError('NOT_FOUND', `there is no ${href}`);
  const content = files[name];
  return { uri, bytes: typeof content === 'string' ? Buffer.from(content) : content };
}

/**
 * Compiles `style.xsl` with the native engine, and returns a function that runs it and gives the result read as UTF-8.
 * Whatever the files refer to, nothing but they can be read, and nothing is written.
 */
export function compileInMemory(
  files: Files,
  settings: Settings = {},
): (parameters?: Map<string, Parameter>) => string {
  const environment: Environment<Habits> = {
    loader: { load: ({ href, base }) => resourceAmong(files, href, base) },
    limits: { ...DEFAULT_LIMITS, ...settings.limits },
    habits: settings.compat ? PRESETS.libxslt : STANDARD_HABITS,
    parse: settings.parse ?? {},
    report() {},
  };
  const compiled = (settings.xsltVersion ? xslt3Backend : nativeBackend).compile(
    xmlSource(resourceAmong(files, 'style.xsl'), 'stylesheet'),
    environment,
    settings,
  );
  return (parameters = new Map()) => {
    const chunks: Buffer[] = [];
    compiled.run({
      source: xmlSource(resourceAmong(files, 'source.xml')),
      parameters,
      newProfiler: settings.profile ? () => new Profiler() : undefined,
      environment,
      destination: { sink: { write: (chunk) => void chunks.push(Buffer.from(chunk)) } },
      openSecondary: () => ({ write() {}, close() {} }),
    });
    return Buffer.concat(chunks).toString();
  };
}
