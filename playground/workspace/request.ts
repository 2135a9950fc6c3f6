import type { Inputs, TextFile, TransformRequest } from '../../browser/workbench/protocol.js';
import { isMarkupName } from './names.js';
import { fileNamed, type Workspace } from './workspace.js';

/** What the page runs, and what it sends to a service. */
export function requestOf(workspace: Workspace, traces: boolean): TransformRequest {
  const { source, stylesheets, schemas, from, compat, parameters } = workspace;
  const main = (name: string): TextFile => ({ name, text: fileNamed(workspace, name)?.text ?? '' });
  // Markup that could not be decoded goes along, so that a stylesheet that reads it is told why.
  const files = workspace.files.flatMap(({ name, text, bytes }): Inputs['files'] => {
    if (text !== undefined) return [{ name, text }];
    return bytes !== undefined && isMarkupName(name) ? [{ name, bytes }] : [];
  });
  return {
    source: main(source),
    stylesheet: main(stylesheets[0]),
    laterSteps: stylesheets.slice(1),
    schemas,
    files,
    from,
    compat,
    parameters,
    traces,
  };
}
