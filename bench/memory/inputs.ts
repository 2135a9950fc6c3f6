import { stylesheet, TEXT_OUTPUT } from '../../scripts/service/cases.js';
import { countForMegabytes, RECORDS } from '../shared/documents.js';

export function recordsOf(megabytes: number): { source: string; rows: number } {
  const rows = countForMegabytes(RECORDS, megabytes);
  const parts = Array.from({ length: rows }, (_, index) => RECORDS.part(index, rows));
  return { source: RECORDS.open + parts.join('') + RECORDS.close, rows };
}

/** Gives the label, a colon and the number of rows, which it finds through a key. */
export function countingStylesheet(label: number): string {
  return stylesheet(`${TEXT_OUTPUT}<xsl:key name="row" match="row" use="@id"/><xsl:template
    match="/">${label}:<xsl:value-of select="count(key('row', table/row/@id))"/></xsl:template>`);
}
