import { execFileSync } from 'node:child_process';
import { type Browser, chromium } from 'playwright-core';

export const LOOPBACK_ONLY = '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1';

/** The `chromium` on the PATH, with its own XSLT on or off. It can reach nothing but 127.0.0.1. */
export function launchChromium(xslt: 'enable' | 'disable'): Promise<Browser> {
  const executablePath = execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
  return chromium.launch({ executablePath, args: [LOOPBACK_ONLY, `--${xslt}-blink-features=XSLT`], timeout: 0 });
}
