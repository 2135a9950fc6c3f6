/** One spelling for each encoding that the engine itself converts. Any other label stays as it is. */
export function canonicalEncoding(label: string): string {
  if (label === 'UTF-8' || label === 'utf-8') return 'UTF-8';
  const key = label.toLowerCase().replace(/[^a-z0-9]/g, '');
  if (key === 'utf8') return 'UTF-8';
  if (/^(iso88591(1987)?|(cs)?(iso)?latin1|l1|isoir100|(ibm|cp)819)$/.test(key)) return 'ISO-8859-1';
  if (/^((us|cs)?ascii|iso646us|ansix341968)$/.test(key)) return 'US-ASCII';
  if (/^(utf16|(iso10646)?ucs2|unicode)$/.test(key)) return 'UTF-16';
  if (/^(utf32|(iso10646)?ucs4)$/.test(key)) return 'UTF-32';
  return /^utf(16|32)[lb]e$/.test(key) ? `UTF-${key.slice(3).toUpperCase()}` : label;
}
