import { evaluate } from '../codegen/evaluate.js';
import type { Job } from '../core/machine/job.js';
import type { Factory, Linked } from '../core/machine/program.js';
import { formatOfTree } from '../core/run/transform.js';
import type { DocumentSource } from '../xml/document-source.js';
import type { Options } from '../xslt3/link/stylesheet.js';
import { Xslt3Program } from '../xslt3/program.js';
import { Cell } from './cell.js';
import { Expressions } from './expressions.js';
import { Lowering } from './lower.js';
import type { RuleSet } from './model.js';
import { Outline } from './outline.js';
import { SchemaReader } from './reader.js';
import type { Report } from './report.js';
import type { SchemaEnvironment } from './schema.js';
import { checker } from './walk.js';

export interface RulesOptions extends Pick<Options, 'functions' | 'optimize' | 'packages'> {
  /** The id of a phase, `#ALL`, or `#DEFAULT` for the schema's own choice. */
  readonly phase?: string;
}

export interface CheckJob extends Job {
  readonly report: Report;
}

/** A Schematron schema in one phase: a package of XSLT 3.0 for its declarations, and units of its own for its rules. */
export class SchematronProgram extends Xslt3Program {
  private readonly expressions: Expressions;
  private readonly rules: RuleSet;
  private readonly own = new Map<string, Factory>();

  /** Throws the first static error. */
  constructor(source: DocumentSource, environment: SchemaEnvironment, { phase, ...options }: RulesOptions) {
    let outline: Outline | undefined;
    super(environment, {
      ...options,
      embedding: {
        read(documents, prepare, level) {
          outline = new Outline(new SchemaReader(source, documents, prepare, level), phase);
          return { top: outline.reader.top, declarations: outline.declarations };
        },
        variable: (name, context) => this.expressions.variable(name, context),
      },
    });
    const { stylesheet } = this;
    this.expressions = new Expressions(stylesheet);
    const lower = (): RuleSet => new Lowering(outline as Outline, stylesheet.packages[0], this.expressions).ruleSet();
    const rules = this.read(source).length === 0 ? stylesheet.attempt(lower) : undefined;
    if (stylesheet.errors.length > 0) throw stylesheet.errors[0];
    this.rules = rules as RuleSet;
    this.manifest = { ...this.manifest, elementTests: [] };
  }

  override factory(id: string): Factory {
    if (id === '["start"]') return this.start;
    if (!id.startsWith('["schematron"')) return super.factory(id);
    const [, kind, index] = JSON.parse(id);
    const factory = this.own.get(id) ?? evaluate<Factory>(this.expressions.units.source(index));
    this.own.set(id, factory);
    if (kind !== 'cell') return factory;
    return (machine, ...rest) => new Cell(machine, factory(machine, ...rest)) as unknown as Linked;
  }

  private readonly start: Factory = (machine) => {
    const check = checker(machine, this.rules);
    return () => {
      check((machine.job as CheckJob).report);
      return formatOfTree({});
    };
  };
}
