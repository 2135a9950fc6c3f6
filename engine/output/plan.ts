import type { Name } from '../tree/names.js';
import { type Packed, packed } from './buffer.js';
import { type Charset, UTF_8 } from './charsets.js';
import type { Dialect } from './dialect.js';
import type { Escaper } from './escaper.js';
import type { OutputSettings, ResultFormat } from './output.js';
import type { Serialization } from './serialization.js';

const MEDIA_TYPES = { xml: 'application/xml', html: 'text/html', xhtml: 'application/xhtml+xml', text: 'text/plain' };

/** How a result begins, once its first element is known. */
export interface Prolog {
  readonly firstElement: Name | undefined;
  readonly hasWords: boolean;
  readonly hasText: boolean;
  readonly dialect: Dialect;
  readonly indent: boolean;
  readonly markup: Packed;
}

/** What follows from one xsl:output. It is worked out once, so that a writer costs next to nothing to make. */
export class Plan {
  readonly charset: Charset;
  /** The name that the result gives its encoding. */
  readonly encoding: string;
  readonly isEncodingUnknown: boolean;
  readonly cdataElements: ReadonlySet<string> | undefined;
  private lastProlog: Prolog | undefined = undefined;
  private lastFormat: ResultFormat | undefined = undefined;
  private dialect: Dialect | undefined = undefined;
  private escaper: Escaper | undefined = undefined;

  constructor(
    readonly settings: OutputSettings,
    readonly serialization: Serialization,
  ) {
    const label = settings.encoding?.trim() || 'UTF-8';
    const charset = serialization.findCharset(label);
    this.charset = charset ?? UTF_8;
    this.encoding = charset === undefined ? 'UTF-8' : label;
    this.isEncodingUnknown = charset === undefined;
    this.cdataElements = settings.cdataSectionElements?.length ? new Set(settings.cdataSectionElements) : undefined;
  }

  /** The dialect, unless the first element says otherwise. */
  get likelyDialect(): Dialect {
    const { settings } = this;
    const method = settings.method === undefined || settings.method === 'text' ? 'xml' : settings.method;
    this.dialect ??= this.serialization.dialect(method, settings, this.charset);
    return this.dialect;
  }

  get textEscaper(): Escaper {
    this.escaper ??= this.serialization.textEscaper(this.charset);
    return this.escaper;
  }

  /** Whether the prolog still depends on the first element. `hasWords`: there has been text other than white space. */
  needsFirstElement(hasWords: boolean): boolean {
    const { method, doctypePublic, doctypeSystem, version } = this.settings;
    if (doctypePublic !== undefined || doctypeSystem !== undefined) return true;
    return method === undefined ? !hasWords : method !== 'xml' && version !== undefined;
  }

  prolog(firstElement: Name | undefined, hasWords: boolean, hasText: boolean): Prolog {
    const last = this.lastProlog;
    const isSame = last !== undefined && last.firstElement === firstElement;
    if (isSame && last.hasWords === hasWords && last.hasText === hasText) return last;
    const { settings, serialization } = this;
    // XSLT 1.0, section 16.
    const isPage = !hasWords && firstElement?.uri === '' && firstElement.local.toLowerCase() === 'html';
    const dialect =
      settings.method === undefined && isPage
        ? serialization.dialect('html', settings, this.charset)
        : this.likelyDialect;
    const method = settings.method === 'xhtml' || dialect.method === 'html' ? dialect.method : 'xml';
    const text = serialization.prolog(method, settings, this.encoding, { firstElement, hasText });
    const markup = packed((buffer) => dialect.verbatim.string(buffer, text));
    const indent = settings.indent ?? method === 'html';
    this.lastProlog = { firstElement, hasWords, hasText, dialect, indent, markup };
    return this.lastProlog;
  }

  format(method: ResultFormat['method']): ResultFormat {
    if (this.lastFormat?.method !== method) {
      this.lastFormat = { method, encoding: this.encoding, mediaType: this.settings.mediaType ?? MEDIA_TYPES[method] };
    }
    return this.lastFormat;
  }
}
