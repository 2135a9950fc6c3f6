import { isatty } from 'node:tty';
import { tell } from '../report/streams.js';

export interface Progress {
  advance(): void;
  /** Writes a line above the bar. */
  tell(line: string): void;
  stop(): void;
}

const ERASE_LINE = '\r\x1b[K';
const SAVE_CURSOR = '\x1b7';

/** A bar is shown only on a terminal. */
export async function startProgress(total: number): Promise<Progress> {
  if (!isatty(2) || process.env.TERM === 'dumb') return { advance() {}, tell, stop() {} };
  const { SingleBar, Presets } = (await import('cli-progress')).default;
  const format = '{bar} {value}/{total} files, {eta_formatted} to go';
  const settings = { format, clearOnComplete: true, forceRedraw: true, linewrap: true, etaBuffer: 1000, barsize: 30 };
  const bar = new SingleBar(settings, Presets.shades_classic);
  bar.start(total, 0);
  return {
    advance: () => bar.increment(),
    tell: (line) => tell(`${ERASE_LINE}${line}`),
    stop() {
      // The bar ends by erasing the row of the saved cursor, where it began. Lines that were told have moved it since.
      process.stderr.write(SAVE_CURSOR);
      bar.stop();
    },
  };
}
