import { DEFAULT_LIMITS, LIMITS, type LimitName, type Limits } from '../../engine/host.js';
import type { SharedFlags } from '../flags/groups.js';

export function limitsOf(flags: SharedFlags): Limits {
  const limits = { ...DEFAULT_LIMITS };
  // Tail calls take no depth here. They do in xsltproc, where a low --maxdepth stops any recursion early.
  if (flags.maxdepth !== undefined && flags.maxdepth < limits.templateDepth) limits.tailCalls = flags.maxdepth;
  for (const name of Object.keys(LIMITS) as LimitName[]) limits[name] = flags[LIMITS[name].flag] ?? limits[name];
  return limits;
}
