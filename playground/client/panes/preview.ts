import type { Provenance, ResultDocument, Span } from '../../../browser/workbench/protocol.js';
import { element, make } from '../dom.js';

export type Part = Span<Provenance>;

const MARK = 'data-xsltkit-part';
/** The elements in which a comment would be read as text. */
const TEXT_ONLY = /^<(?:script|style|title|textarea|xmp|iframe|noembed|noframes|plaintext)[\s>]/i;
const TAG_NAME = /<[^\s/>]+/y;
const MOST_BOXES = 200;

/** The page, with the index of each part on its element or in a comment before its text. */
function numbered(text: string, parts: readonly Part[]): string {
  let [page, at, plainUntil] = ['', 0, 0];
  for (const [index, { kind, from, to }] of parts.entries()) {
    if (from < plainUntil) continue;
    if (kind === 'element') {
      TAG_NAME.lastIndex = from;
      const end = TAG_NAME.test(text) ? TAG_NAME.lastIndex : from;
      page += `${text.slice(at, end)} ${MARK}="${index}"`;
      at = end;
      if (TEXT_ONLY.test(text.slice(from, end + 1))) plainUntil = to;
    } else if (kind === 'text') {
      // Text that was written without escaping may open a tag, or a script, that later text goes on with.
      const written = text.slice(from, to);
      if (/<[^>]*$|<(?:script|style|textarea|title|!--)/i.test(written)) plainUntil = text.length;
      else if (written.trim() !== '' && !written.includes('<') && text[from] !== '\n') {
        page += `${text.slice(at, from)}<!--${MARK} ${index}-->`;
        at = from;
      }
    }
  }
  return page + text.slice(at);
}

/**
 * A result as a page. Its frame may run no script, submit no form and open nothing, and the playground's policy lets
 * it load nothing. It shares our origin only so that we can see what is pointed at.
 */
export class Preview {
  private frame: HTMLIFrameElement | undefined;
  private nodes = new Map<number, Node>();
  private indexes = new Map<Node, number>();
  private marked: readonly number[] = [];
  private readonly boxes = element('preview-marks');

  /** `onPoint` gets the index of a part, and whether it was clicked. */
  constructor(private readonly onPoint: (index: number | undefined, isChosen: boolean) => void) {
    new ResizeObserver(() => this.draw()).observe(this.boxes);
  }

  /** The new frame takes the place of the old when it has loaded, at the same scroll position, so nothing flickers. */
  show({ text }: ResultDocument, parts: readonly Part[]): void {
    const frame = make('iframe', { title: 'Preview of the result', className: 'loading' });
    frame.setAttribute('sandbox', 'allow-same-origin');
    frame.srcdoc = numbered(text, parts);
    const holder = element('preview');
    holder.querySelector('.loading')?.remove();
    this.nodes = new Map();
    this.indexes = new Map();
    frame.addEventListener('load', () => this.adopt(frame), { once: true });
    holder.prepend(frame);
  }

  mark(indexes: readonly number[]): void {
    this.marked = indexes.slice(0, MOST_BOXES);
    this.draw();
  }

  private adopt(frame: HTMLIFrameElement): void {
    const view = frame.contentWindow as Window;
    view.scrollTo(this.frame?.contentWindow?.scrollX ?? 0, this.frame?.contentWindow?.scrollY ?? 0);
    this.frame?.remove();
    this.frame = frame;
    frame.removeAttribute('class');
    // An element's name in the page can hide a property of its document or its form, so the methods are ours.
    const walker = document.createTreeWalker(view.document, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_COMMENT);
    for (let node = walker.nextNode(); node !== null; node = walker.nextNode()) {
      const isComment = node.nodeType === Node.COMMENT_NODE;
      const index = isComment ? node.nodeValue?.split(`${MARK} `)[1] : Element.prototype.getAttribute.call(node, MARK);
      const marked = isComment ? node.nextSibling : node;
      if (!index || marked === null) continue;
      this.nodes.set(Number(index), marked);
      this.indexes.set(marked, Number(index));
    }
    view.addEventListener('mousemove', (event) => this.onPoint(this.partAt(event), false));
    view.addEventListener('click', (event) => {
      if (event.composedPath().some((each) => /^(?:a|area)$/.test((each as Element).localName))) event.preventDefault();
      this.onPoint(this.partAt(event), true);
    });
    view.addEventListener('scroll', () => this.draw(), { capture: true });
    view.addEventListener('dragenter', ({ dataTransfer }) => {
      if (dataTransfer?.types.includes('Files')) element('drop').hidden = false;
    });
    frame.onmouseleave = () => this.onPoint(undefined, false);
    this.draw();
  }

  private partAt(event: MouseEvent): number | undefined {
    const { clientX: x, clientY: y } = event;
    const path = event.composedPath() as Node[];
    const isUnder = (node: Node): boolean =>
      node.nodeType === Node.TEXT_NODE &&
      rectanglesOf(node).some(({ left, right, top, bottom }) => x >= left && x <= right && y >= top && y <= bottom);
    const node = [...[...(path[0].childNodes ?? [])].filter(isUnder), ...path].find((each) => this.indexes.has(each));
    return node && this.indexes.get(node);
  }

  private draw(): void {
    const nodes = this.marked.flatMap((index) => this.nodes.get(index) ?? []);
    const boxes = nodes.flatMap(rectanglesOf).map(({ left, top, width, height }) => {
      const box = make('div');
      Object.assign(box.style, { left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${height}px` });
      return box;
    });
    this.boxes.replaceChildren(...boxes);
  }
}

function rectanglesOf(node: Node): DOMRect[] {
  if (node.nodeType !== Node.TEXT_NODE)
    return node.nodeType === Node.ELEMENT_NODE ? [...Element.prototype.getClientRects.call(node)] : [];
  const range = new Range();
  range.selectNodeContents(node);
  return [...range.getClientRects()];
}
