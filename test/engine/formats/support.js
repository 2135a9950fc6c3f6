import { Host } from '../../../library/run/host.ts';

/** A document as XML with no declaration. */
export async function toXml(source, options = {}) {
  const { bytes } = await new Host({ ...options, output: { omitXmlDeclaration: true } }).convert(source);
  return Buffer.from(bytes).toString().replace(/\n$/, '');
}

export async function toJson(source, json) {
  const { bytes } = await new Host({ json, output: { method: 'json', indent: false } }).convert(source);
  return Buffer.from(bytes).toString().trimEnd();
}

export const jsonText = (text) => ({ text, format: 'json' });
export const htmlText = (text) => ({ text, format: 'html' });

export const utf16be = (text) => Buffer.from(text, 'utf16le').swap16();
