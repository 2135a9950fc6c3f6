import { Tree } from '../../engine/documents.js';
import { createWriter } from '../../engine/run.js';
import type { CompiledStylesheet } from '../backends/backend.js';
import { notASource } from '../sources/source-forms.js';

/** Stands in for a stylesheet that copies its source. */
export const copier: Pick<CompiledStylesheet, 'run'> = {
  run({ source, environment, destination, output, start }) {
    if (start?.hasNoSource) throw notASource(undefined);
    const tree = new Tree(undefined, environment.limits);
    const root = source.read(tree, environment);
    if ('receive' in destination) {
      destination.receive(tree, root);
      return { method: 'xml', encoding: 'UTF-8', mediaType: 'application/xml' };
    }
    const writer = createWriter(tree, { method: 'xml', ...output }, destination.sink, environment);
    writer.copy(root);
    return writer.finish();
  },
};
