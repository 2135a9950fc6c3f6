import { joinBytes } from '#platform';
import { resultText } from '../engine/documents.js';
import type { ResultFormat, SecondaryResult } from '../engine/run.js';

export interface ResultDocument {
  /** Absent for the principal result. */
  readonly href?: string;
  readonly text: string;
  readonly bytes: Uint8Array;
  readonly method: string;
  readonly mediaType: string;
}

/** Collects the results of a run in memory. */
export class ResultDocuments {
  private readonly documents = new Map<string | undefined, ResultDocument>();
  readonly sink: SecondaryResult = this.open(undefined, { append: false });

  open(href: string | undefined, { append }: { append: boolean }): SecondaryResult {
    const earlier = append ? this.documents.get(href) : undefined;
    const chunks = earlier === undefined ? [] : [earlier.bytes];
    return {
      write: (chunk) => void chunks.push(new Uint8Array(chunk)),
      close: ({ method, mediaType, encoding }) => {
        const bytes = joinBytes(chunks);
        this.documents.set(href, { href, bytes, text: resultText(bytes, encoding), method, mediaType });
      },
    };
  }

  /** All of them, with the principal one first. */
  finish(format: ResultFormat): ResultDocument[] {
    const further = [...this.documents.values()];
    this.sink.close(format);
    return [this.documents.get(undefined) as ResultDocument, ...further];
  }
}
