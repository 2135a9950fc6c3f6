import type { ParameterValue, ProcessorOptions, QueryOptions, QueryResult, Source } from './api/types.js';

export type { ParameterValue, ProcessorOptions, QueryOptions, QueryResult, Source } from './api/types.js';
export { type ErrorCode, type Message, XsltError } from './errors.js';
export type { Limits } from './limits.js';

export declare class XSLTProcessor {
  constructor(options?: ProcessorOptions);
  importStylesheet(stylesheet: Source): Promise<void>;
  setParameter(namespace: string | null, name: string, value: ParameterValue): void;
  transformToXML(source: Source): Promise<string>;
  transformToBytes(source: Source): Promise<Uint8Array>;
  transformToDoc(source: Source): Promise<Document>;
  transformToURI(source: Source, target: string | URL): Promise<number>;
}
export declare function query(
  source: Source,
  expression: string,
  options?: QueryOptions & ProcessorOptions,
): Promise<QueryResult>;
