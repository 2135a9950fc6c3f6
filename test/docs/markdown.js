import { readFileSync } from 'node:fs';
import GithubSlugger from 'github-slugger';
import { marked } from 'marked';
import { inProject } from '../cli/helpers.js';

/** The tokens of these types in a page of the project, in reading order. */
export function tokensOf(page, ...types) {
  const found = [];
  marked.walkTokens(marked.lexer(readFileSync(inProject(page), 'utf8')), (token) => {
    if (types.includes(token.type)) found.push(token);
  });
  return found;
}

const plainText = (token) => token.tokens?.map(plainText).join('') ?? token.text;

/** The anchors that GitHub and npm give to the headings of a page. */
export function anchorsOf(page) {
  const slugger = new GithubSlugger();
  return tokensOf(page, 'heading').map((heading) => slugger.slug(plainText(heading)));
}
