import { XsltError } from '../base/errors.js';
import type { OutputSettings } from './output.js';

function quoted(literal: string): string {
  if (!literal.includes('"')) return `"${literal}"`;
  if (!literal.includes("'")) return `'${literal}'`;
  throw new XsltError('OUTPUT_INVALID', `a DOCTYPE cannot hold both kinds of quote, as in ${literal}`);
}

export function doctype(name: string, publicId: string | undefined, systemId: string | undefined): string {
  const keyword = publicId !== undefined ? ` PUBLIC ${quoted(publicId)}` : systemId !== undefined ? ' SYSTEM' : '';
  return `<!DOCTYPE ${name}${keyword}${systemId === undefined ? '' : ` ${quoted(systemId)}`}>`;
}

export function xmlDeclaration(version: string, encoding: string | undefined, { standalone }: OutputSettings): string {
  const encodingPart = encoding === undefined ? '' : ` encoding="${encoding}"`;
  const standalonePart = standalone === undefined ? '' : ` standalone="${standalone ? 'yes' : 'no'}"`;
  return `<?xml version="${version}"${encodingPart}${standalonePart}?>`;
}
