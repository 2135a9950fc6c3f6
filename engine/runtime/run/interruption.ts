import type { Job } from '../../core/machine/job.js';
import { KeptDocuments } from '../../core/machine/kept-documents.js';
import type { Xslt1Machine } from '../program.js';
import { LookAheadMachine } from './look-ahead.js';

/** After this many look-aheads in a row have found nothing, the addresses are taken for a chain. */
const PATIENCE = 3;

const companions = new WeakMap<Xslt1Machine, LookAheadMachine>();

/** A job that has stopped for a URL. It holds its machine, with what has been parsed, until it runs to an end. */
export class Interruption {
  /** The stops since a look-ahead last found something. */
  private fruitless = 0;

  constructor(readonly machine: Xslt1Machine) {
    machine.kept = new KeptDocuments(machine.tree);
  }

  /** Call it between two attempts. In a chain it looks ever less often. If it throws, the machine is unusable. */
  lookAhead(job: Job): void {
    const { machine } = this;
    const stops = ++this.fruitless;
    if (!machine.kept?.sourceRoot || (stops > PATIENCE && (stops & (stops - 1)) !== 0)) return;
    const companion = companions.get(machine) ?? new LookAheadMachine(machine.program, machine.tree);
    companions.set(machine, companion);
    companion.kept = machine.kept;
    if (companion.explore(job) > 1) this.fruitless = 0;
    companion.kept = undefined;
  }
}
