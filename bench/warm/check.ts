import { join } from 'node:path';
import type { Contender } from '../peers/contender.js';
import { resultsAgree } from '../shared/agree.js';
import type { WarmCase } from './cases.js';

interface Checked {
  /** The peers that give xsltkit's result. */
  agreeing: Contender[];
  /** Why the others are left out. */
  remarks: string[];
}

async function compare(
  { stylesheet, source }: WarmCase,
  xsltkit: Contender,
  peers: Contender[],
  folder: string,
  habits: string[],
): Promise<Checked> {
  const resultOf = async (contender: Contender): Promise<string> => {
    const result = join(folder, `${contender.name}.out`);
    await contender.ask('prepare', stylesheet, source, result, ...(contender === xsltkit ? habits : []));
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
  return { agreeing, remarks };
}

/**
 * Prepares a case in every contender and compares the results. Where libxslt's result differs from the standard one,
 * xsltkit is tried with its habits. Throws when no peer confirms the result.
 */
export async function prepareAndCheck(
  warmCase: WarmCase,
  xsltkit: Contender,
  peers: Contender[],
  folder: string,
): Promise<Checked> {
  const hasLibxslt = (list: Contender[]): boolean => list.some(({ name }) => name === 'libxslt');
  let checked = await compare(warmCase, xsltkit, peers, folder, []);
  if (hasLibxslt(peers) && !hasLibxslt(checked.agreeing)) {
    const compatible = await compare(warmCase, xsltkit, peers, folder, ['libxslt']);
    checked = hasLibxslt(compatible.agreeing)
      ? { ...compatible, remarks: [...compatible.remarks, 'run with compat'] }
      : await compare(warmCase, xsltkit, peers, folder, []);
  }
  if (checked.agreeing.length === 0) throw new Error(`no peer confirms the result (${checked.remarks.join('; ')})`);
  return checked;
}
