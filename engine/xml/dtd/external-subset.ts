/**
 * The external subset, which is kept parsed from one document to the next. It is read apart from the internal subset, on
 * which it depends only through the entities that it refers to. So it serves each document that gives those the same text.
 */
import { LoadLog, type PastLoad } from '../../base/load-log.js';
import { Recent } from '../../base/recent.js';
import { isSameResource, ownCopy, type Resource } from '../../base/resource.js';
import { ExpansionBudget } from '../budget.js';
import type { XmlEnvironment, XmlHabits } from '../habits.js';
import type { SourceText } from '../source-text.js';
import { Dtd, Entity, type ExternalSubset } from './dtd.js';
import { DtdInput } from './input.js';
import { readSubset } from './subset.js';

interface Kept {
  readonly subset: ExternalSubset;
  readonly file: Resource;
  readonly habits: XmlHabits;
  readonly loads: readonly PastLoad[];
  readonly expenses: Expenses;
  readonly mentions: Mentions;
  readonly overrides: string;
  readonly bytes: number;
}

/** The entities that a subset refers to. */
interface Mentions {
  readonly general: Set<string>;
  readonly parameter: Set<string>;
}

const MOST_BYTES = 32 * 1024 * 1024;
/** Roughly the memory that a name or a declaration takes beyond its text. */
const BYTES_OF_EACH = 200;

/** Of one file, for documents that adapt it in different ways. */
const MOST_READINGS = 4;

/** The readings of each file, the latest first. */
const readings = new Recent<readonly Kept[]>(MOST_BYTES);

interface Expenses {
  spent: number;
  readonly files: [uri: string, bytes: number][];
}

/** Notes what is spent from a budget, so that each document that uses the subset can be charged the same. */
class NotingBudget extends ExpansionBudget {
  readonly expenses: Expenses = { spent: 0, files: [] };

  constructor(private readonly dtd: Dtd) {
    super(dtd.environment.limits, 0);
  }

  override spend(bytes: number): void {
    this.expenses.spent += bytes;
    this.dtd.budget.spend(bytes);
  }

  override countFile(uri: string, bytes: number): void {
    this.expenses.files.push([uri, bytes]);
    this.dtd.budget.countFile(uri, bytes);
  }
}

class Reading extends Dtd {
  readonly mentions: Mentions = { general: new Set(), parameter: new Set() };

  constructor(
    private readonly internal: Dtd,
    environment: XmlEnvironment,
    budget: ExpansionBudget,
  ) {
    super(internal.declaration, environment, budget);
    this.mayBeIncomplete = true;
  }

  override findGeneral(name: string): Entity | undefined {
    this.mentions.general.add(name);
    return this.internal.findGeneral(name) ?? super.findGeneral(name);
  }

  override findParameter(name: string): Entity | undefined {
    this.mentions.parameter.add(name);
    return this.internal.findParameter(name) ?? super.findParameter(name);
  }
}

/** The text that the internal subset gives to the entities mentioned. Undefined if any of them is a file. */
function overridesOf(dtd: Dtd, { general, parameter }: Mentions): string | undefined {
  const overrides = [
    [...dtd.generalEntities.values()].filter(({ name }) => general.has(name)),
    [...dtd.parameterEntities.values()].filter(({ name }) => parameter.has(name)),
  ];
  if (overrides.flat().some(({ text }) => text === undefined)) return undefined;
  return JSON.stringify(overrides.map((entities) => entities.map(({ name, text }) => [name, text])));
}

function read(input: DtdInput, file: SourceText, reading: Reading): ExternalSubset {
  const entity = new Entity('', [], true);
  entity.file = file;
  // With no files before it, nothing that is declared names the document.
  const own = new DtdInput(reading, { ...input.frame, files: [] });
  own.push(entity);
  readSubset(own);
  const { generalEntities, attributeLists, elementsOnly } = reading;
  const unparsed = [...generalEntities.values()].filter((each) => each.isUnparsed);
  return { generalEntities, attributeLists, elementsOnly, unparsed };
}

/** What `file` declares, for the document whose internal subset `input` has read. */
export function externalSubset(input: DtdInput, file: SourceText): ExternalSubset {
  const { dtd } = input;
  const { habits, limits } = dtd.environment;
  const log = new LoadLog(dtd.environment, dtd.referrers);
  const key = `${dtd.declaration.version} ${dtd.declaration.standalone} ${limits.nesting} ${file.uri}`;
  const earlier = (readings.get(key) ?? []).filter((each) => isSameResource(each.file, file));
  const known = earlier.find((each) => each.habits === habits && each.overrides === overridesOf(dtd, each.mentions));
  if (known !== undefined && log.confirms(known.loads)) {
    for (const [uri, bytes] of known.expenses.files) dtd.budget.countFile(uri, bytes);
    dtd.budget.spend(known.expenses.spent);
    return known.subset;
  }

  const budget = new NotingBudget(dtd);
  const reading = new Reading(dtd, log.environment, budget);
  const subset = read(input, file, reading);
  const { mentions } = reading;
  const overrides = overridesOf(dtd, mentions);
  if (!log.isRepeatable || overrides === undefined) return subset;
  const { expenses } = budget;
  const { loads, bytes: loaded } = log.copy();
  const count = subset.generalEntities.size + subset.attributeLists.size + mentions.parameter.size;
  // Each file is held as bytes, and as the string that declarations were cut from.
  const bytes = 3 * (file.bytes.length + loaded) + expenses.spent + overrides.length + BYTES_OF_EACH * count;
  const copy = ownCopy({ uri: file.uri, bytes: file.bytes });
  const latest: Kept = { subset, file: copy, habits, loads, expenses, mentions, overrides, bytes };
  const all = [latest, ...earlier.filter((each) => each !== known)].slice(0, MOST_READINGS);
  readings.set(
    key,
    all,
    all.reduce((sum, each) => sum + each.bytes, 0),
  );
  return subset;
}
