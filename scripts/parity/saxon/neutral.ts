import type { Normalisation } from '../compare.js';

/** What two processors cannot share: the spelling of generated ids, their own names, and the time of a run. */
export const neutral: Normalisation = {
  generatedId: /(?<![a-zA-Z])(?:d\d+[eatcpn]\d+(?:[an]\d+)?|id\d+(?:n\d+)?)/g,
  change: (text) =>
    text
      .replace(/\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-]\d\d:\d\d)?/g, 'TIME')
      .replace(/\d+ \w+ \d{4} at \d\d:\d\d/g, 'TIME')
      .replace(/SAXON(?: HE [\d.]+)?|Saxonica|xsltkit(?: [\d.]+)?/g, 'PROCESSOR'),
};
