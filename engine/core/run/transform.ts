import type { OutputSettings, ResultFormat } from '../../output/output.js';
import type { Job } from '../machine/job.js';
import type { Machine } from '../machine/machine.js';
import type { Manifest } from '../machine/program.js';

const START = JSON.stringify(['start']);

const merged = new WeakMap<OutputSettings, { declared: OutputSettings; settings: OutputSettings }>();

/** The same object for each run with the same overrides, since a writer keeps its plan by that. */
function overridden(declared: OutputSettings, overrides: OutputSettings): OutputSettings {
  const known = merged.get(overrides);
  if (known?.declared === declared) return known.settings;
  const settings = { ...declared, ...overrides };
  merged.set(overrides, { declared, settings });
  return settings;
}

export function formatOfTree({ method = 'xml', encoding = 'UTF-8', mediaType }: OutputSettings): ResultFormat {
  const usual = { xml: 'application/xml', html: 'text/html', xhtml: 'application/xhtml+xml', text: 'text/plain' };
  return { method, encoding, mediaType: mediaType ?? usual[method] };
}

/** The id of the unit that a job begins with. */
export function startOf({ start }: Job, { site }: Manifest): string {
  return start === undefined ? START : JSON.stringify(['start', start, site.bindings]);
}

/** Reads the source and runs the templates, on a machine that has begun the job. */
export function transform(machine: Machine, job: Job): ResultFormat {
  const { tree, program } = machine;
  const { environment } = job;
  const { manifest } = program;
  const root = machine.kept?.sourceRoot || job.source.read(tree, environment, machine.strip);
  machine.setSource(root);
  job.onSourceRead?.(tree, root);
  const hint = machine.habits.namespaceHint?.(tree, root, manifest.elementTests);
  if (hint !== undefined)
    environment.report({ kind: 'warning', text: hint, uri: manifest.site.moduleUri || undefined });
  machine.profiler = job.newProfiler?.();

  const settings = job.output === undefined ? manifest.output : overridden(manifest.output, job.output);
  const format = program.helpers.writeResult(machine, startOf(job, manifest), settings);
  if (machine.profiler !== undefined) job.onProfile?.(machine.profiler.entries(program));
  return format;
}
