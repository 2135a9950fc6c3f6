import { Suggestions } from '../../base/likeness.js';
import type { Limits } from '../../base/limits.js';
import type { DecimalFormat } from '../../core/machine/decimal-format.js';
import type { FunctionDefinition } from '../../core/machine/function-definition.js';
import type { SpaceRule } from '../../core/machine/space-rules.js';
import { splitExpandedName } from '../../core/values/qualified-names.js';
import type { OutputSettings } from '../../output/output.js';
import type { GlobalLiteral } from '../../runtime/calls/globals.js';
import { expandedName } from '../../tree/names.js';
import type { StaticType } from '../xpath/ast.js';
import type { Declarations, StylesheetFunction } from '../xpath/context.js';
import { builtInFunctions } from '../xpath/functions/resolve.js';
import { typeOf } from '../xpath/types.js';
import type { Level } from './element.js';
import type { XsltHabits } from './habits.js';
import type { LookAhead } from './look-ahead.js';
import type { AttributeSet, GlobalVariable, KeyDefinition, Mode, Template } from './model.js';
import type { CompileOptions } from './options.js';
import { Usage, Uses } from './usage.js';

/** A global's type is worked out through at most this many others. */
const LONGEST_CHAIN = 32;

/** The user's function of this name, or else ours. */
export function extensionOf(
  settings: CompileOptions,
  habits: XsltHabits,
  uri: string,
  local: string,
): FunctionDefinition | undefined {
  return settings.functions?.get(expandedName(uri, local)) ?? habits.findExtension(uri, local);
}

/** Everything that a stylesheet declares, by expanded name. Of two with one name, the map has the one that wins. */
export class Stylesheet implements Declarations {
  readonly optimize: boolean;
  readonly lookAhead: LookAhead | undefined = undefined;
  readonly templates: Template[] = [];
  readonly namedTemplates = new Map<string, Template>();
  readonly functions = new Map<string, Template>();
  readonly globals = new Map<string, GlobalVariable>();
  readonly keys = new Map<string, KeyDefinition[]>();
  readonly attributeSets = new Map<string, AttributeSet>();
  /** From a namespace in the stylesheet to the one in the result. */
  readonly aliases = new Map<string, string>();
  readonly decimalFormats = new Map<string, DecimalFormat>();
  /** Where each decimal format was last declared. */
  readonly decimalFormatLevels = new Map<string, Level>();
  readonly spaceRules: (SpaceRule & { precedence: number })[] = [];
  readonly output: OutputSettings = {};
  readonly scripts = new Map<string | undefined, string>();
  readonly elementTests = new Set<string>();
  /** The globals that hold an xsl:message. They are evaluated even if nothing uses them. */
  readonly eagerGlobals = new Set<string>();
  /** The precedence of the main module. */
  highest = 0;
  suggestions = new Suggestions();
  readonly modes = new Map<string, Mode>();
  private readonly globalTypes = new Map<string, StaticType>();
  private typing = 0;

  constructor(
    readonly habits: XsltHabits,
    readonly limits: Limits,
    readonly settings: CompileOptions,
    private readonly isInstruction: (name: string) => boolean,
  ) {
    this.optimize = settings.optimize !== false;
  }

  mode(name: string): Mode {
    let mode = this.modes.get(name);
    if (mode === undefined) {
      mode = { rules: [], byName: undefined, usage: new Usage(), appliedBy: undefined };
      this.modes.set(name, mode);
    }
    return mode;
  }

  hasRules(mode: string): boolean {
    return (this.modes.get(mode)?.rules.length ?? 0) > 0;
  }

  /** Gives every global its type. Generated code relies on them, so they must not depend on what was run first. */
  assignTypes(): void {
    this.globalTypes.clear();
    for (const name of this.globals.keys()) this.globalType(name);
  }

  globalType(name: string): StaticType | undefined {
    const known = this.globalTypes.get(name);
    const global = this.globals.get(name);
    if (known !== undefined || global === undefined) return known;
    const { binding } = global;
    this.globalTypes.set(name, 'any');
    if (binding === undefined || global.element.is('param') || this.typing > LONGEST_CHAIN) return 'any';
    this.typing++;
    const unselected = binding.content.length === 0 ? 'string' : 'fragment';
    const type = binding.select ? typeOf(binding.select, { declarations: this, variables: undefined }) : unselected;
    this.typing--;
    this.globalTypes.set(name, type);
    return type;
  }

  globalLiteral(name: string): GlobalLiteral | undefined {
    const binding = this.optimize ? this.globals.get(name)?.binding : undefined;
    if (binding === undefined || binding.content.length > 0) return undefined;
    const { select, element } = binding;
    if (select !== undefined && select.kind !== 'string' && select.kind !== 'number') return undefined;
    return [select?.value ?? '', element.is('param') ? element.node : 0];
  }

  stylesheetFunction(name: string): StylesheetFunction | undefined {
    const declared = this.functions.get(name);
    return (
      declared && {
        parameterCount: declared.parameters.length,
        usesFocus: declared.usage.has(Uses.Position | Uses.Size),
      }
    );
  }

  extension(uri: string, local: string): FunctionDefinition | undefined {
    return extensionOf(this.settings, this.habits, uri, local);
  }

  isAvailable(kind: 'element' | 'function', name: string): boolean {
    if (kind === 'function' && (this.functions.has(name) || this.settings.functions?.has(name))) return true;
    const [uri, local] = splitExpandedName(name);
    const isBuiltIn =
      kind === 'element'
        ? this.isInstruction(name)
        : builtInFunctions().has(name) || this.habits.findExtension(uri, local) !== undefined;
    return this.habits.availability?.(kind, uri, local) ?? isBuiltIn;
  }
}
