export const XHTML_NAMESPACE = 'http://www.w3.org/1999/xhtml';

/* @__NO_SIDE_EFFECTS__ */
export const words = (list: string): ReadonlySet<string> => new Set(list.split(' '));

/** The elements without content, in HTML 4 and in today's HTML. */
export const VOID_ELEMENTS = words(
  'area base basefont br col embed frame hr img input isindex keygen link meta param source track wbr',
);

/** The elements beside which white space does not show. */
export const BLOCK_ELEMENTS = words(
  'address article aside blockquote body caption center col colgroup dd details dir div dl dt fieldset figcaption ' +
    'figure footer form frame frameset h1 h2 h3 h4 h5 h6 head header hgroup hr html legend li main menu nav ol ' +
    'optgroup option p pre section summary table tbody td tfoot th thead tr ul',
);

/** The elements that show nothing. In a body, white space beside them could part the words around them. */
export const HEAD_ELEMENTS = words('base link meta script style title');

export const PREFORMATTED_ELEMENTS = words('listing plaintext pre script style textarea xmp');

export const BOOLEAN_ATTRIBUTES = words(
  'allowfullscreen async autofocus autoplay checked compact controls declare default defer disabled formnovalidate ' +
    'hidden inert ismap itemscope loop multiple muted nohref nomodule noresize noshade novalidate nowrap open ' +
    'playsinline readonly required reversed selected',
);

export const URI_ATTRIBUTES = words(
  'action archive background cite classid codebase data formaction href longdesc poster profile src usemap',
);
