/** The names of the extensions that each compiler implements by itself. */

export const EXSLT_COMMON = 'http://exslt.org/common';
export const EXSLT_FUNCTIONS = 'http://exslt.org/functions';

export const NODE_SET_FUNCTIONS: readonly string[] = [
  `{${EXSLT_COMMON}}node-set`,
  '{urn:schemas-microsoft-com:xslt}node-set',
  '{http://xml.apache.org/xalan}nodeset',
  '{http://xml.apache.org/xslt}nodeset',
  '{http://icl.com/saxon}node-set',
  '{http://www.jclark.com/xt}node-set',
  '{http://xmlsoft.org/XSLT/namespace}node-set',
];

/** The namespaces of Xalan's write, open and close. */
export const REDIRECTS: readonly string[] = [
  'http://xml.apache.org/xalan/redirect',
  'org.apache.xalan.xslt.extensions.Redirect',
  'org.apache.xalan.lib.Redirect',
];
