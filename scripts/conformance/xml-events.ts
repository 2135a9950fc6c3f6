import { DOMParser, type Element, type Node } from '@xmldom/xmldom';
import type { Event } from './compare.js';

const DOCTYPE = /<!DOCTYPE\s[^>[]*(\[.*?\])?\s*>/s;
const XMLNS = 'http://www.w3.org/2000/xmlns/';

const expandedName = (node: Node): string => `{${node.namespaceURI ?? ''}}${node.localName}`;

function addElement(element: Element, inherited: ReadonlyMap<string, string>, events: Event[]): void {
  const scope = new Map(inherited);
  const attributes: string[] = [];
  for (const attribute of element.attributes) {
    if (attribute.namespaceURI === XMLNS) scope.set(attribute.name, attribute.value);
    else attributes.push(`${expandedName(attribute)}=${attribute.value}`);
  }
  const namespaces = [...new Set(scope.values())].filter((uri) => uri !== '').map((uri) => `namespace ${uri}`);
  events.push(['start', expandedName(element), ...attributes.sort(), ...namespaces.sort()]);
  for (const child of element.childNodes) addNode(child, scope, events);
  events.push(['end']);
}

function addNode(node: Node, scope: ReadonlyMap<string, string>, events: Event[]): void {
  const value = node.nodeValue ?? '';
  if (node.nodeType === node.ELEMENT_NODE) addElement(node as Element, scope, events);
  else if (node.nodeType === node.COMMENT_NODE) events.push(['comment', value]);
  else if (node.nodeType === node.PROCESSING_INSTRUCTION_NODE)
    events.push(['instruction', node.nodeName, value.trim()]);
  else events.push(value);
}

function parseContent(content: string): Element | undefined {
  const parser = new DOMParser({
    locator: false,
    normalizeLineEndings: (text) => text,
    onError(_level, message) {
      throw new Error(message);
    },
  });
  try {
    return parser.parseFromString(`<content>${content}</content>`, 'text/xml').documentElement ?? undefined;
  } catch {
    return undefined;
  }
}

/** The events of a document or an external parsed entity, or undefined when it is not well-formed. */
export function xmlEvents(markup: string): Event[] | undefined {
  const doctype = DOCTYPE.exec(markup.slice(0, 2048))?.[0];
  const content = parseContent(doctype === undefined ? markup : markup.replace(doctype, '').trim());
  if (content === undefined) return undefined;
  const events: Event[] = doctype === undefined ? [] : [['doctype', ...(doctype.match(/[^\s"'<>]+/g) ?? [])]];
  for (const node of content.childNodes) {
    const isLayout = node.nodeType === node.TEXT_NODE && node.nodeValue?.trim() === '';
    if (!isLayout) addNode(node, new Map(), events);
  }
  return events;
}
