/** What a query in XPath 1.0 needs, beyond a run. */

export { bindingsOf, defaultNamespaceHint, mistypedNamespaceHint } from './compiler/xpath/query-namespaces.js';
export { evaluateXPath, XPathEvaluator, type XPathOptions } from './compiler/xslt/query.js';
