/** DocBook man pages that differ in their text, their length and the markup that they use. */
import { seededRandom } from '../../cli/xsltproc/random.js';

const WORDS = `tide gauge harbour station reading table chart level datum moon current channel record file option
  value prints reads checks ignores before after every the a with from unless when`.split(/\s+/);
const INLINES = ['command', 'option', 'filename', 'literal', 'emphasis', 'replaceable', 'envar', 'function', 'quote'];
const DOCTYPE =
  '<!DOCTYPE refentry PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd"';

export function manPage(name: string, seed: number): string {
  const random = seededRandom(seed);
  const pick = <T>(choices: readonly T[]): T => choices[Math.floor(random() * choices.length) % choices.length];
  const some = (least: number, most: number, make: () => string): string =>
    Array.from({ length: least + Math.floor(random() * (most - least + 1)) }, make).join(' ');
  const word = (): string => pick(WORDS);
  const element = (tag: string, content: string): string => `<${tag}>${content}</${tag}>`;
  const phrase = (): string =>
    `${some(2, 8, word)} ${pick([element(pick(INLINES), word()), '&mdash;', '&name;', word()])}`;
  const para = (): string => `${element('para', `${some(1, 5, phrase)}.`)}\n`;
  const row = (): string => element('row', element('entry', word()) + element('entry', phrase()));
  const option = (): string => element('option', `--${word()}`);
  const definition = (): string => element('varlistentry', element('term', option()) + element('listitem', para()));
  const item = (): string => element('listitem', para());
  const blocks = [
    para,
    para,
    para,
    () => element(pick(['itemizedlist', 'orderedlist']), some(2, 4, item)),
    () => element(pick(['programlisting', 'screen']), `$ ${name} ${word()}\n.${some(2, 6, word)}`),
    () => element(pick(['note', 'warning']), para()),
    () => element('informaltable', `<tgroup cols="2">${element('tbody', some(2, 4, row))}</tgroup>`),
    () => element('para', `${phrase()} <ulink url="https://example.org/${word()}">${word()}</ulink>`),
  ];
  const block = (): string => pick(blocks)();
  const section = (title: string, content: string): string => element('refsect1', element('title', title) + content);
  const argument = (): string => element('arg', `${option()} ${element('replaceable', word())}`);
  const reference = (): string => element('citerefentry', element('refentrytitle', word()) + element('manvolnum', '1'));
  return `<?xml version="1.0"?>
${DOCTYPE} [<!ENTITY name "<command>${name}</command>">]>
<refentry id="${name}">
<refentryinfo><productname>Tides</productname><date>2024-01-01</date><corpauthor>Example harbour office</corpauthor></refentryinfo>
<refmeta><refentrytitle>${name}</refentrytitle><manvolnum>1</manvolnum>
<refmiscinfo class="manual">Harbour commands</refmiscinfo><refmiscinfo class="version">1.${seed}</refmiscinfo></refmeta>
<refnamediv><refname>${name}</refname><refpurpose>${some(3, 6, word)}</refpurpose></refnamediv>
<refsynopsisdiv><cmdsynopsis><command>${name}</command> ${some(1, 4, argument)}</cmdsynopsis></refsynopsisdiv>
${section('Description', para() + some(1, 3, block))}
${section('Options', element('variablelist', some(2, 10, definition)))}
${some(0, 2, () => section(word(), some(1, 3, block)))}
${section('See also', element('para', some(1, 3, reference)))}
</refentry>
`;
}
