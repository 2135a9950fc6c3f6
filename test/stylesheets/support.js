import { XSLTProcessor } from '../../library/index.ts';

export const sample = (name) => ({ file: new URL(`../../samples/${name}`, import.meta.url) });

/** Runs a bundled stylesheet. A warning fails the test. */
export async function apply(name, source, parameters = {}) {
  const processor = new XSLTProcessor({
    onMessage({ kind, text }) {
      if (kind === 'warning') throw new Error(text);
    },
  });
  await processor.importStylesheet({ file: `builtin:${name}` });
  for (const [key, value] of Object.entries(parameters)) processor.setParameter('', key, value);
  return processor.transformToXML(source);
}

export const escaped = (text) => text.replace(/[<&"\r\t]/g, (character) => `&#${character.charCodeAt(0)};`);
export const withoutDeclaration = (xml) => xml.replace(/^<\?xml[^>]*>\s*/, '').trimEnd();
