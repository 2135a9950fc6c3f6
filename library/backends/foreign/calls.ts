/** Finds and replaces function calls in the text of XPath 3.1, without parsing the rest. */

/** Makes the text that stands for a call from the texts of its operands, or leaves the call as it is. */
export type CallRewriter = (name: string, operands: readonly string[]) => string | undefined;

const TOKEN =
  /"[^"]*"|'[^']*'|\(:|=>|[$@?]?(?:Q\{[^{}]*\})?[\p{L}_][\p{L}\p{M}\p{N}_.-]*(?::[\p{L}_][\p{L}\p{M}\p{N}_.-]*)?|\s+|./suy;
const NAME = /^[\p{L}_]/u;
const OPENING = /(?:\s|\(:[^:]*:\))*\((?!:)/y;
/** After a comma, this goes on with the variables of a `for` or a `let`, and starts no operand. */
const FURTHER_VARIABLE = /\s*\$[^\s,()]+(?:\s+in\b|\s*:=)/y;

function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0];
}

class Scanner {
  at = 0;

  constructor(
    private readonly text: string,
    private readonly rewrite: CallRewriter,
  ) {}

  /** Reads up to a bracket that closes one from before, or with `isOperand` up to a comma. */
  expression(isOperand = false): string {
    const { text } = this;
    let result = '';
    let previous = '';
    for (let depth = 0; this.at < text.length; ) {
      let token = matchAt(TOKEN, text, this.at) as string;
      if (')]}'.includes(token) && --depth < 0) break;
      if (token === ',' && isOperand && depth === 0 && !matchAt(FURTHER_VARIABLE, text, this.at + 1)) break;
      if ('([{'.includes(token)) depth++;
      if (token === '(:') token = this.comment();
      this.at += token.length;
      result += NAME.test(token) && matchAt(OPENING, text, this.at) ? this.call(token, previous === '=>') : token;
      if (token.trim() !== '') previous = token;
    }
    return result;
  }

  private comment(): string {
    const rest = this.text.slice(this.at);
    let depth = 0;
    for (const { 0: mark, index } of rest.matchAll(/\(:|:\)/g)) {
      depth += mark === '(:' ? 1 : -1;
      if (depth === 0) return rest.slice(0, index + 2);
    }
    return rest;
  }

  private call(name: string, followsArrow: boolean): string {
    const opening = matchAt(OPENING, this.text, this.at) as string;
    this.at += opening.length;
    const operands: string[] = [];
    let closing: string;
    do {
      operands.push(this.expression(true));
      closing = this.text[this.at++] ?? '';
    } while (closing === ',');
    const list = `${opening}${operands.join(',')}${closing}`;
    if (closing !== ')' || operands.some((operand) => operand.trim() === '?')) return name + list;
    const given = operands[0].trim() === '' ? [] : operands;
    if (!followsArrow) return this.rewrite(name, given) ?? name + list;
    const variables = ['', ...given].map((_, index) => `$xsltkit.${index}`);
    const body = this.rewrite(name, variables);
    return (body === undefined ? name : `(function(${variables.join(',')}){${body}})`) + list;
  }
}

export function rewriteExpression(text: string, rewrite: CallRewriter): string {
  const scanner = new Scanner(text, rewrite);
  return scanner.expression() + text.slice(scanner.at);
}

/** The pieces of a value template: fixed text at the even places, and expressions at the odd ones. */
export function piecesOf(template: string): string[] {
  const scanner = new Scanner(template, () => undefined);
  const pieces = [''];
  while (scanner.at < template.length) {
    const fixed = matchAt(/\{\{|[^{]+/y, template, scanner.at);
    scanner.at += fixed?.length ?? 1;
    pieces[pieces.length - 1] += fixed ?? '{';
    if (fixed === undefined) pieces.push(scanner.expression(), '');
  }
  return pieces;
}
