import type { Inputs } from '../../browser/workbench/protocol.js';

/* A file's name is its path in the workspace, with `/` between the steps. */

/** The file of a saved folder that holds all of a workspace but the contents of its files. */
export const MANIFEST = 'xsltkit-workspace.json';

export const baseOf = (name: string): string => name.slice(name.lastIndexOf('/') + 1);

export const isStylesheetName = (name: string): boolean => /\.xslt?$/i.test(name);

export const isSchemaName = (name: string): boolean => /\.(?:sch|xsd|rng)$/i.test(name);

/** Whether a stylesheet is likely to parse a file of this name. */
export const isMarkupName = (name: string): boolean => /\.(?:xml|xslt?|xsd|sch|dtd|ent|x?html?|json)$/i.test(name);

export function formatOfName(name: string): Inputs['from'] {
  return /\.json$/i.test(name) ? 'json' : /\.html?$/i.test(name) ? 'html' : 'xml';
}

/** A name that cannot lead out of the folder that a workspace is saved to. */
export function safeName(name: string): string {
  const steps = name.split(/[\\/]/).filter((step) => !/^\.{0,2}$/.test(step));
  return steps.join('/') || 'unnamed';
}

/** `data.xml`, or else `data-2.xml`, and so on. */
export function freeName(wanted: string, isTaken: (name: string) => boolean): string {
  let name = wanted;
  for (let number = 2; name === MANIFEST || isTaken(name); number++) {
    name = wanted.replace(/(?:\.[^./]*)?$/, `-${number}$&`);
  }
  return name;
}
