import type { Provenance, ResultDocument, Span } from '../../../browser/workbench/protocol.js';
import { element, make } from '../dom.js';
import { MARK, pageOf } from './preview-page.js';

export type Part = Span<Provenance>;

/**
 * A result as a page. Its frame may run no script, submit no form and open nothing, and the playground's policy lets
 * it load nothing. It shares our origin only so that we can see what is pointed at.
 */
export class Preview {
  private frame: HTMLIFrameElement | undefined;
  private nodes = new Map<number, Node>();
  private indexes = new Map<Node, number>();
  private parts: readonly Part[] = [];
  private marked: readonly number[] = [];
  private readonly boxes = element('preview-marks');

  /** `onPoint` gets the index of a part, and whether it was clicked. */
  constructor(private readonly onPoint: (index: number | undefined, isChosen: boolean) => void) {
    new ResizeObserver(() => this.draw()).observe(this.boxes);
  }

  /** The new frame takes the place of the old when it has loaded, at the same scroll position, so nothing flickers. */
  show(result: ResultDocument, parts: readonly Part[]): void {
    const frame = make('iframe', { title: 'Preview of the result', className: 'loading' });
    frame.setAttribute('sandbox', 'allow-same-origin');
    frame.srcdoc = pageOf(result, parts);
    const holder = element('preview');
    holder.querySelector('.loading')?.remove();
    this.parts = parts;
    this.nodes = new Map();
    this.indexes = new Map();
    frame.addEventListener('load', () => this.adopt(frame), { once: true });
    holder.prepend(frame);
  }

  clear(): void {
    for (const frame of element('preview').querySelectorAll('iframe')) frame.remove();
    this.frame = undefined;
    this.nodes = new Map();
  }

  /** An attribute is shown by its element. */
  mark(indexes: readonly number[]): void {
    const shownBy = (index: number): number => (this.parts[index]?.kind === 'attribute' ? shownBy(index - 1) : index);
    this.marked = [...new Set(indexes.map(shownBy))];
    this.draw();
  }

  /** Scrolls to the first marked part, unless one is in view. */
  reveal(): void {
    const [first] = this.boxes.childElementCount === 0 ? this.rectangles() : [];
    const { clientWidth, clientHeight } = this.boxes;
    if (first !== undefined)
      this.frame?.contentWindow?.scrollBy(first.left - clientWidth / 2, first.top - clientHeight / 3);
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

  private rectangles(): DOMRect[] {
    return this.marked.flatMap((index) => this.nodes.get(index) ?? []).flatMap(rectanglesOf);
  }

  /** Only what is in view gets a box. */
  private draw(): void {
    const { clientWidth, clientHeight } = this.boxes;
    const isInView = ({ left, top, right, bottom }: DOMRect): boolean =>
      right > 0 && bottom > 0 && left < clientWidth && top < clientHeight;
    const boxes = this.rectangles()
      .filter(isInView)
      .map(({ left, top, width, height }) => {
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
