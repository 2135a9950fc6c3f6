export const XML_SCHEMA = 'http://www.w3.org/2001/XMLSchema';
export const RELAX_NG = 'http://relaxng.org/ns/structure/1.0';
