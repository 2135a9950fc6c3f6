/** Gathers the results of fn:transform(). None is written anywhere. */
import { utf8Text } from '#platform';
import type { Machine } from '../../core/machine/machine.js';
import { raise } from '../../xdm/errors.js';
import type { Sequence } from '../../xdm/items.js';
import type { XdmMap } from '../../xdm/map.js';
import { withParameterMap } from '../../xpath3/functions/serialize.js';
import { keepTrees } from '../../xpath3/runtime/temporaries.js';
import type { SerializationParameters } from '../../xpath3/serialize/parameters.js';
import { type OpenResult, type Outlet, openSerialized, openUnserialized } from './results.js';

const FORMATS = ['document', 'serialized', 'raw'];

export class GatheredResults implements Outlet {
  /** By URI; a principal result that has none is `output`. */
  readonly values = new Map<string, Sequence>();

  constructor(
    private readonly machine: Machine,
    readonly baseUri: string,
    private readonly format: string | undefined,
    /** Serialization parameters for the principal result. */
    private readonly overrides: XdmMap | undefined,
  ) {
    if (format !== undefined && !FORMATS.includes(format)) {
      raise('FOXT0002', `the option delivery-format must be one of ${FORMATS.join(', ')}, not "${format}"`);
    }
  }

  principal(declared: SerializationParameters): OpenResult {
    const { machine, overrides, baseUri } = this;
    const parameters = overrides === undefined ? declared : withParameterMap(declared, machine.tree, overrides);
    return this.open(parameters, baseUri || 'output', baseUri);
  }

  secondary(parameters: SerializationParameters, _href: string, uri: string): OpenResult {
    return this.open(parameters, uri, uri);
  }

  private open(parameters: SerializationParameters, key: string, uri: string): OpenResult {
    const { machine, values } = this;
    const { method, buildTree = method !== 'json' && method !== 'adaptive', omitXmlDeclaration = false } = parameters;
    const format = this.format ?? (buildTree ? 'document' : 'raw');
    if (format !== 'serialized') {
      return openUnserialized(machine, parameters, format === 'raw' ? undefined : uri, ({ items }) => {
        values.set(key, items.length === 1 ? items[0] : items);
        keepTrees(machine);
      });
    }
    let text = '';
    const write = (chunk: Uint8Array): void => {
      text += utf8Text(chunk);
      if (text.length > machine.limits.stringLength) throw machine.exceeded('stringLength');
    };
    const result = openSerialized(machine, { ...parameters, omitXmlDeclaration, isForString: true }, { write });
    const close: OpenResult['close'] = () => {
      const written = result.close();
      values.set(key, text);
      return written;
    };
    return { ...result, close };
  }
}
