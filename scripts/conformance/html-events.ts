import { type Token, Tokenizer, TokenizerMode } from 'parse5';
import type { Event } from './compare.js';

function namesEncoding({ tagName, attrs }: Token.TagToken): boolean {
  return (
    tagName === 'meta' &&
    attrs.some(({ name, value }) => name === 'charset' || (name === 'http-equiv' && /^content-type$/i.test(value)))
  );
}

/** The tokens of an HTML result. No tree is built, because building one would repair the faults that are sought. */
export function htmlEvents(html: string): Event[] {
  const events: Event[] = [];
  const onCharacter = ({ chars }: Token.CharacterToken): void => void events.push(chars);
  const tokenizer: Tokenizer = new Tokenizer(
    {},
    {
      onStartTag(tag) {
        if (namesEncoding(tag)) return;
        // `checked` and `checked="checked"` are the same.
        const attributes = tag.attrs.map(({ name, value }) => `${name}=${value.toLowerCase() === name ? '' : value}`);
        events.push(['start', tag.tagName, ...attributes.sort()]);
        if (tag.selfClosing && tag.tagName !== 'meta') events.push(['end', tag.tagName]);
        else if (tag.tagName === 'script' || tag.tagName === 'style') tokenizer.state = TokenizerMode.RAWTEXT;
      },
      onEndTag({ tagName }) {
        if (tagName !== 'meta') events.push(['end', tagName]);
      },
      onComment: ({ data }) => void events.push(['comment', data]),
      onDoctype: ({ name, publicId, systemId }) =>
        void events.push(['doctype', name ?? '', publicId ?? '', systemId ?? '']),
      onCharacter,
      onNullCharacter: onCharacter,
      onWhitespaceCharacter: onCharacter,
      onEof() {},
    },
  );
  tokenizer.write(html, true);
  return events;
}
