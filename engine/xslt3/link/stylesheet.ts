import type { Environment } from '../../base/environment.js';
import { XsltError } from '../../base/errors.js';
import type { Marks } from '../../codegen/marks.js';
import type { FunctionDefinition } from '../../core/machine/function-definition.js';
import type { RuntimeHabits } from '../../core/machine/habits.js';
import type { Parameter } from '../../core/machine/job.js';
import { expandedName } from '../../tree/names.js';
import type { QName } from '../../xdm/items.js';
import type { DocumentSource } from '../../xml/document-source.js';
import type { Callable, Context } from '../../xpath3/check/context.js';
import type { Expression } from '../../xpath3/expressions/expression.js';
import { type EmbeddedReader, ModuleDocuments } from '../read/modules.js';
import type { Component, GlobalVariable, XsltContext } from './model.js';
import type { Package } from './package.js';

/** Adds code that observes a run. It is shown each part of a stylesheet as that is read, and gives what to emit. */
export interface Instrumentation {
  /** The context's element is the instruction, or the variable. */
  instruction(instruction: Expression, context: XsltContext): Expression;
  /** The context's element is the parent of the text, or of the sequence constructor. */
  text(text: Expression, context: XsltContext): Expression;
  body(body: Expression, context: XsltContext): Expression;
  /** A call of one of the stylesheet's functions. */
  call(call: Expression): Expression;
}

export interface Options {
  /** The user's extension functions, by expanded name. */
  readonly functions?: ReadonlyMap<string, FunctionDefinition>;
  /** The library packages that xsl:use-package may name. */
  readonly packages?: readonly DocumentSource[];
  /** For the static parameters. */
  readonly parameters?: ReadonlyMap<string, Parameter>;
  /** Is given the static parameters so far before a shadow attribute is evaluated. It throws to refuse. */
  readonly beforeShadowAttribute?: (staticParameters: Iterable<string>) => void;
  /** For a main module in another language, such as Schematron. Its own variables come before the global ones. */
  readonly embedding?: {
    readonly read: EmbeddedReader;
    variable(name: string, context: Context): Expression | undefined;
  };
  readonly profile?: boolean;
  readonly marks?: Marks;
  readonly probes?: Instrumentation;
  /** False turns off the optimiser and boxes every value. For differential tests. */
  readonly optimize?: boolean;
}

/** How the names in expressions become code. The layers above give it. */
export interface References {
  variable(variable: GlobalVariable): Expression;
  function(name: QName, arity: number, context: XsltContext): Callable | undefined;
  readonly functionNames: Iterable<string>;
}

/** All the packages of a stylesheet. A package that is used twice is here twice. */
export class Stylesheet {
  readonly documents: ModuleDocuments;
  /** The first is the top-level package. */
  readonly packages: Package[] = [];
  readonly components: Component[] = [];
  /** The expanded names in the element name tests. */
  readonly elementTests = new Set<string>();
  /** The names of the static parameters. */
  readonly staticParameters = new Set<string>();
  readonly errors: XsltError[] = [];
  /** Whether there is an xsl:next-match or an xsl:apply-imports. */
  skipsRules = false;
  /** Whether a template that is passed another's focus asks for its size. */
  usesSize = true;
  /** Whether every body has been checked. */
  isChecked = false;

  constructor(
    readonly environment: Environment<RuntimeHabits>,
    readonly options: Options,
    readonly references: References,
  ) {
    this.documents = new ModuleDocuments(environment);
  }

  /** One of the user's functions, or else of the preset's. */
  extension(uri: string, local: string): FunctionDefinition | undefined {
    return this.options.functions?.get(expandedName(uri, local)) ?? this.environment.habits.findExtension(uri, local);
  }

  /** Notes a static error and goes on, so that all are found. */
  attempt<Read>(read: () => Read): Read | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof XsltError) || error.code === 'LIMIT_EXCEEDED') throw error;
      this.errors.push(error);
      return undefined;
    }
  }
}
