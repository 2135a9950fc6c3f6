/** What the html and xhtml methods know of HTML. The lists are those that Saxon-HE 12.5 shows in its results. */
import { words, XHTML_NAMESPACE } from '../../output/html-vocabulary.js';

export const VOID_IN_HTML_4 = words('area base basefont br col embed frame hr img input isindex link meta param');
export const VOID_IN_HTML_5 = words('area base br col embed hr img input keygen link meta param source track wbr');

/** White space beside these could show. */
export const INLINE_ELEMENTS = words(
  'a abbr acronym applet area audio b basefont bdi bdo big br button canvas cite code data datalist del dfn em embed ' +
    'font i iframe img input ins kbd label map mark math meter noscript object output picture progress q ruby s samp ' +
    'script select small span strike strong sub sup svg template textarea time tt u var video wbr',
);

export const FORMATTED_ELEMENTS = words('pre script style textarea title xmp');

/** HTML5 knows the elements of these namespaces only without a prefix. */
export const UNPREFIXED_NAMESPACES: ReadonlySet<string> = new Set([
  XHTML_NAMESPACE,
  'http://www.w3.org/2000/svg',
  'http://www.w3.org/1998/Math/MathML',
]);

/** By attribute, the elements on which it has a meaning. */
type Owners = ReadonlyMap<string, ReadonlySet<string>>;

const owners = (table: Record<string, string>): Owners =>
  new Map(Object.entries(table).map(([attribute, elements]) => [attribute, words(elements)]));

export function isOwned(table: Owners, element: string, attribute: string): boolean {
  const elements = table.get(attribute);
  return elements !== undefined && (elements.has(element) || elements.has('*'));
}

export const URI_ATTRIBUTES = owners({
  action: 'form',
  archive: 'object',
  background: 'body',
  cite: 'blockquote del ins q',
  classid: 'object',
  codebase: 'applet object',
  data: 'object',
  datasrc: 'button div input object select span table textarea',
  for: 'script',
  href: 'a area base link',
  longdesc: 'frame iframe img',
  name: 'a',
  profile: 'head',
  src: 'frame iframe img input script',
  usemap: 'img input object',
});

export const BOOLEAN_ATTRIBUTES = owners({
  async: 'script',
  autofocus: 'button input keygen select textarea',
  autoplay: 'audio video',
  checked: 'input',
  compact: 'dir dl menu ol ul',
  controls: 'audio video',
  declare: 'object',
  default: 'track',
  defer: 'script',
  disabled: 'button fieldset input keygen optgroup option select textarea',
  formnovalidate: 'button input',
  hidden: '*',
  ismap: 'img',
  loop: 'audio video',
  multiple: 'input select',
  muted: 'audio video',
  nohref: 'area',
  noresize: 'frame',
  noshade: 'hr',
  novalidate: 'form',
  nowrap: 'td th',
  open: 'details dialog',
  readonly: 'input textarea',
  required: 'input select textarea',
  reversed: 'ol',
  scoped: 'style',
  seamless: 'iframe',
  selected: 'option',
  typemustmatch: 'object',
});
