import { shown } from '../base/characters.js';
import type { Environment } from '../base/environment.js';
import type { Tree } from '../tree/tree.js';
import { OutputBuffer } from './buffer.js';
import { MarkupWriter } from './markup-writer.js';
import type { ByteSink, OutputSettings, Writer } from './output.js';
import { Plan } from './plan.js';
import type { Serialization } from './serialization.js';
import { TextWriter } from './text-writer.js';

const plans = new WeakMap<OutputSettings, Plan>();

/** A writer for nodes of this tree. What follows from `settings` is kept, so they must not change afterwards. */
export function createWriter(
  tree: Tree,
  settings: OutputSettings,
  sink: ByteSink,
  environment: Environment<{ readonly serialization: Serialization }>,
): Writer {
  const { serialization } = environment.habits;
  let plan = plans.get(settings);
  if (plan === undefined || plan.serialization !== serialization) {
    plan = new Plan(settings, serialization);
    plans.set(settings, plan);
  }
  if (plan.isEncodingUnknown) {
    const text = `the output encoding "${shown(settings.encoding ?? '')}" is unknown, so the result is in UTF-8`;
    environment.report({ kind: 'warning', text, cause: { code: 'OUTPUT_INVALID' } });
  }
  const buffer = OutputBuffer.open(sink, plan.charset, environment.limits);
  if (settings.method === 'text') return new TextWriter(tree, buffer, plan.textEscaper, plan.format('text'));
  return new MarkupWriter(tree, buffer, plan);
}
