/**
 * The result of transformToDocument() had its source's address, which no script can give to a document. A base element
 * would show in the markup, and would follow the nodes into a page. So the properties that tell of addresses are adapted.
 */

const LINKS = ['href', 'src', 'action'];

export function giveAddress(result: Document, address: string): void {
  const resolved = (reference: string, base: string) =>
    URL.canParse(reference, base) ? new URL(reference, base).href : reference;
  const baseElement = result.querySelector('base[href]');
  const base = resolved(baseElement?.getAttribute('href') ?? address, address);
  for (const [name, value] of Object.entries({ URL: address, documentURI: address, baseURI: base })) {
    Object.defineProperty(result, name, { value, configurable: true });
  }
  for (const name of LINKS) {
    const adapted: PropertyDescriptor & ThisType<Element> = {
      configurable: true,
      get() {
        const reference = this.ownerDocument === result ? this.getAttribute(name) : null;
        if (reference === null) return Reflect.get(Object.getPrototypeOf(this), name, this);
        return resolved(reference, this === baseElement ? address : base);
      },
      set(value) {
        this.setAttribute(name, value);
      },
    };
    for (const element of result.querySelectorAll(`[${name}]`)) {
      if (typeof Reflect.get(element, name) === 'string') Object.defineProperty(element, name, adapted);
    }
  }
}
