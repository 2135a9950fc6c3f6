// What idle stylesheets hold is bounded in sum. `npm run bench:memory` measures the whole process.
import { afterEach, expect, test, vi } from 'vitest';
import { Machine } from '../../engine/core/machine/machine.ts';
import { load, root, stylesheet } from './helpers.js';

afterEach(() => vi.restoreAllMocks());

const MEGABYTE = 2 ** 20;
const ROWS = `<r>${'<row id="1">some text</row>'.repeat(20_000)}</r>`;

const counting = (label, select = 'count(//*)', options = {}) =>
  load(
    stylesheet(
      `<xsl:output method="text"/>${root(`${label}:<xsl:value-of xmlns:f="urn:f" xmlns:dyn="http://exslt.org/dynamic" select="${select}"/>`)}`,
    ),
    options,
  );
const several = (count, select) => Promise.all(Array.from({ length: count }, (_, index) => counting(index, select)));

/** Gives the machine of each run from now on. */
const watchMachines = () => vi.spyOn(Machine.prototype, 'begin').mock.contexts;
const roomyOnes = (machines) =>
  [...new Set(machines)].filter(({ tree }) => tree.type.byteLength + tree.heap.bytes.length > 32 * 1024);

test('stylesheets that take turns keep their machines, and share one set of buffers', async () => {
  const processors = await several(10);
  const machines = watchMachines();
  const buffers = new Set();
  for (const [turn, processor] of [...processors, ...processors].entries()) {
    expect(await processor.transformToXML(ROWS)).toBe(`${turn % 10}:20001`);
    expect(roomyOnes(machines).map((machine) => machine === machines.at(-1))).toEqual([true]);
    buffers.add(machines.at(-1).tree.type).add(machines.at(-1).tree.heap.bytes);
  }
  expect(new Set(machines).size).toBe(10);
  expect(buffers.size).toBe(2);
});

test('a run inside another has buffers of its own, and only one set stays', async () => {
  const inner = await counting('inner');
  const functions = { '{urn:f}inner': () => inner.transformToXMLSync(ROWS) };
  const outer = await counting('outer', "concat(f:inner(), ' ', count(//row[@id=1]), //row[last()])", { functions });
  const machines = watchMachines();
  for (let turn = 0; turn < 2; turn++) {
    expect(await outer.transformToXML(ROWS)).toBe('outer:inner:20001 20000some text');
    expect(roomyOnes(machines)).toHaveLength(1);
  }
});

test.each([
  ['names', 'count(/r)', `<r>${Array.from({ length: 15_000 }, (_, index) => `<n${index}/>`).join('')}</r>`],
  ['computed expressions', 'dyn:evaluate(/r)', `<r>1${' '.repeat(160_000)}</r>`],
])('of the machines that are heavy with %s, the least recently used are dropped', async (_, select, source) => {
  const processors = await several(8, select);
  const machines = watchMachines();
  for (const [index, processor] of processors.entries())
    expect(await processor.transformToXML(source)).toBe(`${index}:1`);
  const first = [...machines];
  for (const processor of processors) await processor.transformToXML('<r>1</r>');
  const kept = first.filter((machine, index) => machine === machines[first.length + index]);
  expect(kept.map((machine) => first.indexOf(machine))).toEqual([2, 3, 4, 5, 6, 7]);
  expect(kept.reduce((sum, { weight }) => sum + weight, 0)).toBeLessThan(64 * MEGABYTE);
});
