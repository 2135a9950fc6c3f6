import { join } from 'node:path';
import type { Contender } from '../peers/contender.js';
import { resultsAgree } from '../shared/agree.js';
import type { WarmCase } from './cases.js';

/**
 * Prepares a case in every contender and compares the results. Returns the peers that give xsltkit's result, and why
 * the others are left out. Throws when there is no such peer.
 */
export async function prepareAndCheck(
  { stylesheet, source }: WarmCase,
  xsltkit: Contender,
  peers: Contender[],
  folder: string,
): Promise<{ agreeing: Contender[]; remarks: string[] }> {
  const resultOf = async (contender: Contender): Promise<string> => {
    const result = join(folder, `${contender.name}.out`);
    await contender.ask('prepare', stylesheet, source, result);
    return result;
  };
  const ours = await resultOf(xsltkit);
  const agreeing: Contender[] = [];
  const remarks: string[] = [];
  for (const peer of peers) {
    try {
      if (resultsAgree(ours, await resultOf(peer))) agreeing.push(peer);
      else remarks.push(`${peer.name} gives another result`);
    } catch (error) {
      remarks.push((error as Error).message.slice(0, 120));
    }
  }
  if (agreeing.length === 0) throw new Error(`no peer confirms the result (${remarks.join('; ')})`);
  return { agreeing, remarks };
}
