import type { Normalisation } from '../compare.js';

/** What two processors cannot share: the spelling of generated ids and of file URIs, their own names, and the time of a run. */
export const neutral: Normalisation = {
  generatedId: /(?<![a-zA-Z])(?:d\d+(?:[eatcpn]\d+)*|id\d+|t\d+n\d+)\b/g,
  change: (text) =>
    text
      .replaceAll('file:///', 'file:/')
      .replace(/\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-]\d\d:\d\d)?/g, 'TIME')
      .replace(/\d+ \w+ \d{4} at \d\d:\d\d/g, 'TIME')
      .replace(/SAXON(?: HE [\d.]+)?|Saxonica|xsltkit(?: [\d.]+)?/g, 'PROCESSOR'),
};

/** For results whose long lines hold ids or file URIs, and so are broken elsewhere. */
export const unwrapped: Normalisation = {
  ...neutral,
  change: (text) => `${neutral.change?.(text)}`.replace(/\s+/g, ' '),
};
