/** What system-property() gives, by local name. */
export const PROPERTIES: Readonly<Record<string, string>> = {
  version: '3.0',
  vendor: 'xsltkit',
  'vendor-url': 'https://www.npmjs.com/package/xsltkit',
  'product-name': 'xsltkit',
  'product-version': '0.1',
  'is-schema-aware': 'no',
  'supports-serialization': 'yes',
  'supports-backwards-compatibility': 'yes',
  'supports-namespace-axis': 'yes',
  'supports-streaming': 'no',
  'supports-dynamic-evaluation': 'yes',
  'supports-higher-order-functions': 'yes',
  'xpath-version': '3.1',
  'xsd-version': '1.1',
};
