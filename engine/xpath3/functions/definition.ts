import type { CallSite } from './call-site.js';

export const FUNCTION_NAMESPACE = 'http://www.w3.org/2005/xpath-functions';

/**
 * A built-in function. Its signature is written as in the specification, without the names of the parameters:
 * `substring(xs:string?, xs:double) as xs:string`, `map:size(map(*)) as xs:integer`. A last parameter may have a
 * default, which is an XPath expression evaluated at the call: `name(node()? = .)`. A name may have several signatures.
 *
 * The compiler converts and checks each argument. The body takes and gives values in these forms:
 *
 * | Type                                  | Form                                                        |
 * |---------------------------------------|-------------------------------------------------------------|
 * | `xs:string`, `xs:boolean`, `xs:double`| string, boolean, number                                     |
 * | `xs:integer`                          | `Integer`                                                   |
 * | a node type                           | number; with `?`, 0 stands for none                         |
 * | any other, such as `xs:date`, `item()`| the `Item`                                                  |
 * | any of these with `?`, but a node     | as above, or undefined for none                             |
 * | any type with `*` or `+`              | an argument is `readonly Item[]`; a result is any `Sequence`|
 * | `collation`                           | `Collation`. It is a last, optional xs:string to the caller |
 *
 * The items of a list are boxed: those of `xs:string*` are read with `textOf`. A parameter of a function type is a
 * `FunctionItem` whose `call` may be used as it is, and gives a `Sequence` of the declared type.
 */
export interface BuiltIn {
  readonly signature: string;
  // biome-ignore lint/suspicious/noExplicitAny: the signature says what it takes
  readonly body: (...values: any[]) => unknown;
  readonly traits: Traits;
}

export interface Traits {
  /** The body takes a `CallSite` before its arguments. */
  readonly site?: boolean;
  /** An argument with `*` or `+` comes as any `Sequence`, so that a range or a slice need not be copied. */
  readonly lazy?: boolean;
  /** The items of the result come from the first argument, and so have its item type. */
  readonly keepsItems?: boolean;
  /** It makes new nodes, calls a function item or has an effect, so one call cannot stand for another. */
  readonly creative?: boolean;
  /** It gives nodes in document order, without repeats. */
  readonly ordered?: boolean;
}

/** A function that needs nothing but its arguments. */
export const fn = (signature: string, body: BuiltIn['body'], traits: Traits = {}): BuiltIn => ({
  signature,
  body,
  traits,
});

/** A function that needs the tree, the machine, or the static context of its call. */
export const fnAt = (
  signature: string,
  // biome-ignore lint/suspicious/noExplicitAny: the signature says what it takes
  body: (site: CallSite, ...values: any[]) => unknown,
  traits: Traits = {},
): BuiltIn => ({ signature, body, traits: { ...traits, site: true } });
