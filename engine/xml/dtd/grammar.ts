import { NAME, NMTOKEN } from '../../base/characters.js';

export const S = '[ \\t\\n\\r]';
const LITERAL = `"[^"]*"|'[^']*'`;
const PUBLIC_CHARACTERS = '-\\w \\r\\n()+,./:=?;!*#@$%';
const PUBLIC_LITERAL = `"[${PUBLIC_CHARACTERS}']*"|'[${PUBLIC_CHARACTERS}]*'`;
/** Captures the public and the system literal. */
const EXTERNAL_ID = `(?:SYSTEM|PUBLIC${S}+(${PUBLIC_LITERAL}))${S}+(${LITERAL})`;
const TYPE = `CDATA|ID(?:REFS?)?|ENTIT(?:Y|IES)|NMTOKENS?|(?:NOTATION${S}+)?\\([^()]*\\)`;

/** A regular expression that is built when it is first used. */
function lazy(source: () => string, flags = ''): () => RegExp {
  let built: RegExp | undefined;
  return () => {
    built ??= new RegExp(source(), flags);
    return built;
  };
}

// Those that are anchored at both ends apply to what follows a declaration's keyword, with parameter entities replaced.
// Groups repeat a bounded number of times, so that no input can exhaust the stack of the regular expression engine.

export const doctypeHead = lazy(() => `<!DOCTYPE${S}*${NAME}(?:${S}+${EXTERNAL_ID})?${S}*`, 'y');
export const entityDeclaration = lazy(
  () => `^${S}+(%${S}+)?([^ \\t\\n\\r]+)${S}+(?:(${LITERAL})|${EXTERNAL_ID}(?:${S}+NDATA${S}+(${NAME}))?)${S}*$`,
);
export const notationDeclaration = lazy(
  () => `^${S}+(${NAME})${S}+(?:${EXTERNAL_ID}|PUBLIC${S}+(?:${PUBLIC_LITERAL}))${S}*$`,
);
export const declaredName = lazy(() => `^${S}+(${NAME})`);
/** Captures the name, the type and the default's literal. */
export const attributeDefinition = lazy(
  () => `${S}+(${NAME})${S}+(${TYPE})${S}+(?:#REQUIRED|#IMPLIED|(?:#FIXED${S}+)?(${LITERAL}))`,
  'y',
);
/** A run of the definitions that need no closer look. */
export const simpleDefinitions = lazy(() => {
  const choices = `\\(${S}*[-\\w.:]+(?:${S}*\\|${S}*[-\\w.:]+){0,200}${S}*\\)`;
  const type = `CDATA|ID(?:REFS?)?|ENTIT(?:Y|IES)|NMTOKENS?|${choices}`;
  return `(?:${S}+[A-Za-z_][-\\w.:]*${S}+(?:${type})${S}+(?:#REQUIRED|#IMPLIED|(?:#FIXED${S}+)?(?:"[^"<&]*"|'[^'<&]*'))){0,100}`;
}, 'y');
export const paddedName = lazy(() => `^${S}*${NAME}${S}*$`);
export const paddedToken = lazy(() => `^${S}*${NMTOKEN}${S}*$`);
export const particle = lazy(() => `${NAME}[?*+]?`, 'y');
/** Further alternatives, with names in ASCII: the bulk of large content models. */
export const moreChoices = lazy(() => `(?:${S}*\\|${S}*[A-Za-z_][-\\w.:]*(?![^ \\t\\n\\r|)])){0,500}`, 'y');

/** The index after what a sticky expression matches at `at`, or -1. */
export function matchEnd(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

export function skipBlanks(text: string, from: number): number {
  return matchEnd(/[ \t\n\r]*/y, text, from);
}
