import { codePointName, isCharacter, shown } from '../../base/characters.js';
import {
  normalizeSpace,
  stringLength,
  substring,
  substringFrom,
  Translator,
  withinLimit,
} from '../../core/values/strings.js';
import { describeItem } from '../../xdm/atomize.js';
import { stringOf } from '../../xdm/canonical.js';
import { raise } from '../../xdm/errors.js';
import { type Atomic, type AtomicValue, FunctionItem, type Integer, type Item, integer } from '../../xdm/items.js';
import type { CallSite } from './call-site.js';
import { type BuiltIn, fn, fnAt } from './definition.js';

/* F&O 3.1, sections 5.2 and 5.4. */

const NORMAL_FORMS = ['NFC', 'NFD', 'NFKC', 'NFKD'];

function string({ tree }: CallSite, item: Item | undefined): string {
  if (typeof item === 'number') return tree.stringValue(item);
  if (item instanceof FunctionItem) {
    raise('FOTY0014', `${describeItem(tree, item)} has no string value`, 'serialize() can write maps and arrays');
  }
  return item === undefined ? '' : stringOf(item);
}

function stringJoin({ machine }: CallSite, values: readonly AtomicValue[], separator: string): string {
  const most = machine.limits.stringLength;
  let joined = values.length === 0 ? '' : stringOf(values[0]);
  for (let index = 1; index < values.length; index++) {
    joined += separator + stringOf(values[index]);
    if (joined.length > most) throw machine.exceeded('stringLength');
  }
  return joined;
}

function codepointsToString(points: readonly Atomic<Integer>[]): string {
  let text = '';
  for (const { value } of points) {
    const point = Number(value);
    if (!isCharacter(point)) {
      const name =
        point >= 0 && point <= 0x10ffff ? `the character ${codePointName(point)}` : `the code point ${value}`;
      raise('FOCH0001', `${name} is not allowed in XML`);
    }
    text += String.fromCodePoint(point);
  }
  return text;
}

function stringToCodepoints({ machine }: CallSite, text = ''): Item[] {
  const { items } = machine.limits;
  if (text.length > items && stringLength(text) > items) throw machine.exceeded('items');
  const points: Item[] = [];
  for (let index = 0; index < text.length; index++) {
    const point = text.codePointAt(index) as number;
    points.push(integer(point));
    if (point > 0xffff) index++;
  }
  return points;
}

function normalizeUnicode({ machine }: CallSite, text: string | undefined, written: string): string {
  const form = normalizeSpace(written).toUpperCase();
  if (text === undefined || form === '') return text ?? '';
  if (!NORMAL_FORMS.includes(form)) {
    raise('FOCH0003', `the normalization form "${shown(written)}" is not supported`, 'use NFC, NFD, NFKC or NFKD');
  }
  return withinLimit(machine, text.normalize(form));
}

const newTranslator = (): Translator => new Translator();

export const STRING_FUNCTIONS: readonly BuiltIn[] = [
  fnAt('string(item()? = .) as xs:string', string),
  fnAt('string-join(xs:anyAtomicType*, xs:string = "") as xs:string', stringJoin),
  fn('string-length(xs:string? = string(.)) as xs:integer', (text = '') => stringLength(text)),
  fn('substring(xs:string?, xs:double) as xs:string', (text, start) => substringFrom(text ?? '', start)),
  fn('substring(xs:string?, xs:double, xs:double) as xs:string', (text, start, length) =>
    substring(text ?? '', start, length),
  ),
  fn('codepoints-to-string(xs:integer*) as xs:string', codepointsToString),
  fnAt('string-to-codepoints(xs:string?) as xs:integer*', stringToCodepoints),
  fn('normalize-space(xs:string? = string(.)) as xs:string', (text = '') => normalizeSpace(text)),
  fnAt('normalize-unicode(xs:string?, xs:string = "NFC") as xs:string', normalizeUnicode),
  fnAt('upper-case(xs:string?) as xs:string', ({ machine }, text = '') => withinLimit(machine, text.toUpperCase())),
  fnAt('lower-case(xs:string?) as xs:string', ({ machine }, text = '') => withinLimit(machine, text.toLowerCase())),
  fnAt('translate(xs:string?, xs:string, xs:string) as xs:string', (site, text, from, to) =>
    site.cached('', newTranslator).translate(text ?? '', from, to),
  ),
];
