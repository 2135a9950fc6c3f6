/** Chooses the engine that compiles a stylesheet. */

import { asBuffer } from '#platform';
import { XSLT_NAMESPACE } from '../../engine/documents.js';
import { type Resource, XsltError } from '../../engine/host.js';
import type { CompileSettings } from '../backends/backend.js';
import type { Steps } from '../base/steps.js';
import type { Call } from '../sources/call.js';
import type { OpenedSource } from '../sources/source.js';
import * as choice from './labels/choice.js'; // deferred
import { type Trial, tryEngine } from './trial.js';

const OTHER_VERSION = /version\s*=\s*["'](?!1[."'])/;
const COMMENT_OR_TAG = /<!--.*?(?:-->|$)|<[^!?/](?:[^<>"']|"[^"]*"|'[^']*')*>/gs;
/** The outermost element nearly always starts within this many bytes. */
const HEAD_BYTES = 4096;

/** False for nearly every 1.0 module, which is then not parsed twice. */
function mayBeLabelledLater(resource: Resource | undefined): boolean {
  if (resource === undefined || resource.bytes.subarray(0, 4).includes(0)) return true;
  const bytes = asBuffer(resource.bytes);
  for (const [tag] of bytes.toString('latin1', 0, HEAD_BYTES).matchAll(COMMENT_OR_TAG)) {
    if (tag[1] !== '!' && tag.includes(XSLT_NAMESPACE) && tag.includes('version')) return OTHER_VERSION.test(tag);
  }
  return OTHER_VERSION.test(bytes.toString('latin1'));
}

export function* tryChosenEngine(main: OpenedSource, call: Call, settings: CompileSettings): Steps<Trial> {
  const { engine = 'auto', xsltVersion, compat, nativeOnly } = call.settings.options;
  if (engine !== 'auto' && engine !== 'native' && nativeOnly !== undefined) {
    throw new XsltError('ACCESS_DENIED', `the ${engine} engine is not allowed for this stylesheet: ${nativeOnly}`);
  }
  if (engine !== 'auto' && engine !== 'native') return yield* tryEngine(engine, main, call, settings);
  if (engine === 'native' || (xsltVersion ?? compat) !== undefined)
    return yield* tryEngine(xsltVersion ?? '1.0', main, call, settings);
  const native = mayBeLabelledLater(main.resource) ? undefined : yield* tryEngine('1.0', main, call, settings);
  if (native !== undefined && !native.modules.some(mayBeLabelledLater)) return native;
  return yield* choice.tryByLabels(main, call, settings, native);
}
