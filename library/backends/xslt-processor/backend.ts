import { Tree } from '../../../engine/documents.js';
import { XsltError } from '../../../engine/host.js';
import { createWriter, type Job, type OutputSettings, type ResultFormat, startOf } from '../../../engine/run.js';
import type { Backend } from '../backend.js';
import { declaredOutput, declaredParameters, entriesOf } from '../foreign/declarations.js';
import { type Modules, readModules } from './modules.js';
import { resultTree } from './nodes.js';
import { Transformation } from './transformation.js';

const XML_FORMAT: ResultFormat = { method: 'xml', encoding: 'UTF-8', mediaType: 'application/xml' };

async function run(modules: Modules, output: OutputSettings, job: Job): Promise<ResultFormat> {
  const { environment, destination, start } = job;
  if ((start?.template ?? start?.mode) !== undefined) {
    throw new XsltError('INVALID_ARGUMENT', 'the xslt-processor engine has no initial template or mode');
  }
  if (startOf(start, entriesOf(modules.all)).template !== undefined) {
    throw new XsltError('TRANSFORM_FAILED', 'the xslt-processor engine cannot start with xsl:initial-template');
  }
  const transformation = new Transformation(modules, job);
  const tree = new Tree(undefined, environment.limits);
  const root = resultTree(tree, await transformation.perform(), modules.main);
  for (const [href, text] of transformation.getResultDocuments()) {
    const secondary = job.openSecondary(href, { append: false, referrer: modules.main.uri });
    secondary.write(Buffer.from(text));
    secondary.close(XML_FORMAT);
  }
  if ('receive' in destination) {
    destination.receive(tree, root);
    return XML_FORMAT;
  }
  const writer = createWriter(tree, { ...output, ...job.output }, destination.sink, environment);
  writer.copy(root);
  return writer.finish();
}

/** The xslt-processor package, between our parser and our writers. */
export const xsltProcessorBackend: Backend = {
  compile(main, environment) {
    const modules = readModules(main, environment);
    const output = declaredOutput(modules.all);
    const parameters = declaredParameters(modules.all);
    return { engine: 'xslt-processor', output, parameters, run: (job) => run(modules, output, job) };
  },
};
