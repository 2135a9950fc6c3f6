import { Byte } from '../../base/bytes.js';
import { Kind, ValueFlag } from '../../tree/kind.js';
import { FIELDS, Frame, Memory, Result, Slot, Table, Trait } from './layout.js';
import { findFunction, findName, sameName } from './names.js';
import {
  above,
  add,
  advance,
  and,
  below,
  byteAt,
  is,
  isNot,
  locals,
  multiply,
  not,
  or,
  pairAt,
  putWord,
  set,
  shiftLeft,
  shiftRight,
  skipToStop,
  spelt,
  subtract,
  value,
  wordAt,
} from './phrases.js';
import { rewriteFunction } from './rewrite.js';

type Fields = Record<(typeof FIELDS)[number], string | number>;

const fieldAt = (field: keyof Fields) => Memory.Nodes + FIELDS.indexOf(field) * Memory.FieldSize;
/** Nodes are numbered as in the tree. */
const rowOf = (node: string) => shiftLeft(subtract(node, '$firstNode'), 2);

const putNode = (node: string, fields: Fields) =>
  set('$row', rowOf(node)) + FIELDS.map((field) => putWord('$row', fieldAt(field), fields[field])).join('\n');

/** Adds a node whose value has been read, and moves `node` on. */
function addLeaf(node: string, type: string | number, label: string | number, parent: string): string {
  const fields = {
    type,
    label,
    parent,
    end: add(node, 1),
    size: '$size',
    start: add('$start', '$origin'),
    extra: '$flags',
  };
  return putNode(node, fields) + advance(node, 1);
}

const PARENT = wordAt('$frame', Frame.Node);
const stopIf = (...anyOf: string[]) => anyOf.map((condition) => `(br_if $stop ${condition})`).join('');

/** Reads from `$start` to the terminator, which `$next` is left at, and sets `$size` and `$flags`. */
const readValue = (table: Table, terminator: string | number) => `
  ${set('$next', '$start')}
  ${skipToStop(table)}
  ${set('$size', subtract('$next', '$start'))}
  ${set('$flags', or(ValueFlag.Plain, not('$high')))}
  (if ${isNot(byteAt('$next'), terminator)} (then
    ${set('$next', `(call $rewrite ${value('$start')} ${value(terminator)})`)}
    ${stopIf(not('$next'))}
    ${set('$size', wordAt(Result.Size))}
    ${set('$flags', wordAt(Result.Flags))}))`;

const text = () => `
  ${set('$start', '$at')}
  (if ${is(pairAt('$at'), spelt('\r\n'))} (then ${advance('$start', 1)}))
  ${readValue(Table.Text, Byte.Less)}
  ;; The text may go on in a CDATA section, even one that starts beyond the window.
  (if ${below(byteAt('$next', 1), Byte.Bang + 1)} (then ${stopIf(isNot(pairAt('$next', 1), spelt('!-')))}))
  ${set('$at', '$next')}
  (block $stripped
    (if ${and(wordAt('$frame', Frame.Traits), Trait.Strips)} (then
      ${set('$next', '$start')}
      (loop $blank
        (br_if $stripped ${is(subtract('$next', '$start'), '$size')})
        ${advance('$next', 1)}
        (br_if $blank ${below(byteAt(subtract('$next', 1)), Byte.Space + 1)}))))
    ${addLeaf('$count', Kind.Text, 0, PARENT)})`;

const endTag = () => `
  ${stopIf(is('$frame', Memory.Stack))}
  ${set('$length', wordAt('$frame', Frame.Length))}
  ${set('$next', add('$at', 2))}
  ${set('$start', wordAt('$frame', Frame.Name))}
  ${stopIf(not(sameName('$start', '$next')), isNot(byteAt(add('$next', '$length')), Byte.Greater))}
  ${putWord(rowOf(PARENT), fieldAt('end'), '$count')}
  ${advance('$frame', -Frame.Size)}
  ${advance('$at', add('$length', 3))}`;

const comment = () => `
  ${stopIf(isNot(wordAt('$at'), spelt('<!--')))}
  ${set('$start', add('$at', 4))}
  ${set('$next', add('$at', 3))}
  ${set('$flags', ValueFlag.Ascii)}
  (loop $hyphens
    ${advance('$next', 1)}
    ${skipToStop(Table.Comment)}
    ${set('$flags', and('$flags', not('$high')))}
    ${stopIf(isNot(byteAt('$next'), Byte.Hyphen))}
    (br_if $hyphens ${isNot(byteAt('$next', 1), Byte.Hyphen)}))
  ${stopIf(isNot(byteAt('$next', 2), Byte.Greater))}
  ${set('$size', subtract('$next', '$start'))}
  ${addLeaf('$count', Kind.Comment, 0, PARENT)}
  ${set('$at', add('$next', 3))}`;

/** Reads the attribute at `$next` into `$node`. `$seen` has a bit for each earlier one: only a clash needs a search. */
const attribute = () => `
  ${findName(Kind.Attribute, '$lastName', Slot.NextAttribute)}
  ${stopIf(wordAt('$slot', Slot.Traits), above(subtract('$node', '$count'), '$mostAttributes'))}
  ${set('$type', wordAt('$slot', Slot.Type))}
  (if ${and('$seen', shiftLeft(1, shiftRight('$type', 3)))} (then
    ${set('$start', add('$count', 1))}
    (loop $earlier
      ${stopIf(is(wordAt(rowOf('$start'), fieldAt('type')), '$type'))}
      ${advance('$start', 1)}
      (br_if $earlier ${below('$start', '$node')}))))
  ${set('$seen', or('$seen', shiftLeft(1, shiftRight('$type', 3))))}
  ${advance('$next', '$length')}
  (if ${isNot(pairAt('$next'), spelt('="'))} (then ${stopIf(isNot(pairAt('$next'), spelt("='")))}))
  ${set('$byte', byteAt('$next', 1))}
  ${set('$start', add('$next', 2))}
  ${readValue(Table.Value, '$byte')}
  ${addLeaf('$node', '$type', wordAt('$slot', Slot.Label), '$count')}
  ${advance('$next', 1)}`;

/** The next frame is filled first, since an attribute may take the name's slot; nothing counts until the tag is whole. */
const startTag = () => `
  ${set('$next', add('$at', 1))}
  ${findName(Kind.Element, '$lastElement', Slot.NextElement)}
  ${stopIf(and(wordAt('$slot', Slot.Traits), Trait.Refused), is('$frame', '$lastFrame'))}
  ${putWord('$frame', Frame.Size + Frame.Node, '$count')}
  ${putWord('$frame', Frame.Size + Frame.Name, '$next')}
  ${putWord('$frame', Frame.Size + Frame.Length, '$length')}
  ${putWord('$frame', Frame.Size + Frame.RawName, wordAt('$slot', Slot.RawName))}
  ${putWord('$frame', Frame.Size + Frame.Traits, wordAt('$slot', Slot.Traits))}
  ${set('$node', add('$count', 1))}
  ${putNode('$count', {
    type: wordAt('$slot', Slot.Type),
    label: wordAt('$slot', Slot.Label),
    parent: PARENT,
    end: '$node',
    size: 0,
    start: add('$at', '$origin'),
    extra: '$scope',
  })}
  ${advance('$next', '$length')}
  (if ${below(byteAt('$next'), Byte.Space + 1)} (then
    ${stopIf(and(wordAt('$slot', Slot.Traits), Trait.RefusedWithAttributes))}
    ${set('$seen', 0)}
    ${set('$lastName', '$slot')}
    (loop $spaces
      ${set('$byte', byteAt('$next'))}
      (if ${isNot('$byte', Byte.Space)} (then ${stopIf(and(isNot('$byte', Byte.Return), above(subtract('$byte', Byte.Tab), 1)))}))
      ${advance('$next', 1)}
      (if ${above(byteAt('$next'), Byte.Greater)} (then ${attribute()}))
      (br_if $spaces ${below(byteAt('$next'), Byte.Space + 1)}))
    ${putWord(rowOf('$count'), fieldAt('size'), subtract(subtract('$node', '$count'), 1))}
    ${putWord(rowOf('$count'), fieldAt('end'), '$node')}))
  (if ${is(byteAt('$next'), Byte.Greater)}
    (then ${advance('$frame', Frame.Size)})
    (else ${stopIf(isNot(pairAt('$next'), spelt('/>')))} ${advance('$next', 1)}))
  ${set('$count', '$node')}
  ${set('$at', add('$next', 1))}`;

/**
 * The kernel. `read` turns content into nodes for as long as it is ordinary and well-formed, and returns the offset
 * of the first tag or text that it leaves to the general parser. It reports no errors. `$origin` is the window's offset
 * in the heap, and `$scope` the elements' index in the tree's scopes.
 */
export const program = () => `
(module
  (import "host" "describe" (func $describe (param i32) (param i32)))
  (memory (export "memory") ${Memory.Pages})
  ${rewriteFunction()}
  ${findFunction()}
  (func $read (export "read") (param $at i32) (param $origin i32) (param $firstNode i32) (param $scope i32)
    (param $epoch i32) (param $mostDepth i32) (param $mostAttributes i32) (result i32)
    ${locals('i32', '$count $frame $lastFrame $next $start $size $flags $high $stops $byte')}
    ${locals('i32', '$lastElement $lastName $length $slot $node $row $type $seen')} ${locals('v128', '$vector')}
    ${set('$count', '$firstNode')}
    ${set('$frame', Memory.Stack)}
    ${set('$lastElement', Memory.Slots)}
    ${set('$lastFrame', add(Memory.Stack, multiply('$mostDepth', Frame.Size)))}
    (block $stop (loop $content
      (if ${isNot(byteAt('$at'), Byte.Less)} (then ${text()}))
      (if ${is(byteAt('$at', 1), Byte.Slash)} (then ${endTag()} (br $content)))
      (if ${is(byteAt('$at', 1), Byte.Bang)} (then ${comment()} (br $content)))
      ${startTag()}
      (br $content)))
    ${putWord(0, Result.Count, '$count')}
    ${putWord(0, Result.Frame, '$frame')}
    ${value('$at')}))`;
