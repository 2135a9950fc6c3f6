import { Byte, hasAt, isNameByte, isSpace, skipSpace } from '../base/bytes.js';
import { malformed, placeIn } from './place.js';

/** The XML declaration of a document, or the text declaration of an external entity. */
export class Declaration {
  version = '1.0';
  encoding: string | undefined = undefined;
  standalone = false;
  /** The offset after it; 0 if there is none. */
  end = 0;

  /** `bytes` are in any encoding that agrees with ASCII, and have no byte-order mark. */
  constructor(
    private readonly uri: string,
    private readonly bytes: Uint8Array,
    isEntity: boolean,
  ) {
    if (bytes.length < 6 || !hasAt(bytes, 0, '<?xml') || isNameByte(bytes[5])) return;
    this.end = 5;
    const version = this.field('version');
    if (version === undefined) {
      if (!isEntity) this.fail('the XML declaration must start with version="1.0"');
    } else if (version !== '1.0') {
      if (!/^1\.\d+$/.test(version)) this.fail('the XML version must be 1.0');
      this.version = version;
    }
    this.encoding = this.field('encoding');
    if (this.encoding === undefined) {
      if (isEntity) this.fail('the declaration of an external entity or DTD must name its encoding');
    } else if (!/^[A-Za-z][\w.-]*$/.test(this.encoding)) {
      this.fail('the name of the encoding is not valid');
    }
    const standalone = isEntity ? undefined : this.field('standalone');
    this.standalone = standalone === 'yes';
    if (standalone !== undefined && standalone !== 'no' && !this.standalone)
      this.fail('standalone must be "yes" or "no"');
    this.end = skipSpace(bytes, this.end);
    if (!hasAt(bytes, this.end, '?>')) {
      const fields = isEntity ? 'version and encoding' : 'version, encoding and standalone';
      this.fail(`expected "?>": this declaration holds only ${fields}, in that order and with spaces between`);
    }
    this.end += 2;
  }

  private field(name: string): string | undefined {
    const { bytes } = this;
    if (!isSpace(bytes[this.end])) return undefined;
    const start = skipSpace(bytes, this.end);
    if (!hasAt(bytes, start, name)) return undefined;
    this.end = skipSpace(bytes, start + name.length);
    if (bytes[this.end] !== Byte.Equals) this.fail(`expected "=" after ${name}`);
    this.end = skipSpace(bytes, this.end + 1);
    const quote = bytes[this.end];
    if (quote !== Byte.Quote && quote !== Byte.Apostrophe) this.fail(`the value of ${name} must be in straight quotes`);
    let value = '';
    while (isNameByte(bytes[++this.end]) && value.length < 100) value += String.fromCharCode(bytes[this.end]);
    if (bytes[this.end] !== quote) this.fail(`the value of ${name} is not valid, or its closing quote is missing`);
    this.end++;
    return value;
  }

  private fail(message: string): never {
    throw malformed(message, placeIn(this.uri, this.bytes, this.end));
  }
}
