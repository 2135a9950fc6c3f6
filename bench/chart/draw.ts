import { type Results, type Row, rounded } from '../shared/report.js';
import { geometricMean } from '../shared/statistics.js';

const WIDTH = 760;
const PLOT = { left: 170, right: 700, top: 84 };
const ROW_HEIGHT = 15;
const COLOURS = { xsltkit: '#0b62d6', xsltc: '#d9730d', libxslt: '#444', grid: '#ddd' };

const escaped = (text: string): string => text.replace(/[<&"]/g, (character) => `&#${character.charCodeAt(0)};`);

const text = (x: number, y: number, content: string, attributes = ''): string =>
  `<text x="${x.toFixed(1)}" y="${y}"${attributes && ` ${attributes}`}>${escaped(content)}</text>`;

const dot = (x: number, y: number): string =>
  `<circle cx="${x.toFixed(1)}" cy="${y}" r="4" fill="${COLOURS.xsltkit}"/>`;

const diamond = (x: number, y: number): string =>
  `<path d="M${x.toFixed(1)} ${y - 4}l4 4-4 4-4-4z" fill="${COLOURS.xsltc}"/>`;

/** A line of the chart: speeds as multiples of libxslt's. */
interface Line {
  label: string;
  isHeading: boolean;
  xsltkit: number;
  xsltc?: number;
}

function speed(rows: Row[], contender: string): number | undefined {
  const times = rows.map((row) => row.milliseconds).filter((time) => contender in time);
  return times.length === 0 ? undefined : geometricMean(times.map((time) => time.libxslt / time[contender]));
}

function linesOf(rows: Row[]): Line[] {
  const line = (label: string, isHeading: boolean, members: Row[]): Line => ({
    label,
    isHeading,
    xsltkit: speed(members, 'xsltkit') ?? 1,
    xsltc: speed(members, 'xsltc'),
  });
  return [...new Set(rows.map(({ group }) => group))].flatMap((group) => {
    const members = rows.filter((row) => row.group === group);
    const cases = members.map((row) => line(row.name, false, [row])).sort((a, b) => b.xsltkit - a.xsltkit);
    return [line(`${group} (mean)`, true, members), ...cases];
  });
}

/** The results of the warm benchmark as a dot plot on a logarithmic axis. */
export function drawChart({ rows, machine, versions }: Results): string {
  const lines = linesOf(rows.filter((row) => 'libxslt' in row.milliseconds));
  const powers = lines.flatMap(({ xsltkit, xsltc = 1 }) => [xsltkit, xsltc, 1].map(Math.log2));
  const [lowest, highest] = [Math.floor(Math.min(...powers)), Math.ceil(Math.max(...powers, 1))];
  const xOf = (ratio: number): number =>
    PLOT.left + ((Math.log2(ratio) - lowest) / (highest - lowest)) * (PLOT.right - PLOT.left);

  const marks: string[] = [];
  let y = PLOT.top - ROW_HEIGHT;
  for (const { label, isHeading, xsltkit, xsltc } of lines) {
    y += isHeading ? ROW_HEIGHT + 10 : ROW_HEIGHT;
    const style = `text-anchor="end"${isHeading ? ' font-weight="bold"' : ''}`;
    marks.push(
      text(PLOT.left - 14, y + 4, label, style),
      `<path d="M${xOf(1).toFixed(1)} ${y}H${xOf(xsltkit).toFixed(1)}" stroke="${COLOURS.xsltkit}" opacity=".35"/>`,
      ...(xsltc === undefined ? [] : [diamond(xOf(xsltc), y)]),
      dot(xOf(xsltkit), y),
      text(WIDTH - 16, y + 4, `${rounded(xsltkit)}×`, `${style} fill="${COLOURS.xsltkit}"`),
    );
  }
  const bottom = y + 12;
  const grid = Array.from({ length: highest - lowest + 1 }, (_, step) => 2 ** (lowest + step)).flatMap((ratio) => [
    `<path d="M${xOf(ratio).toFixed(1)} ${PLOT.top}V${bottom}" stroke="${ratio === 1 ? COLOURS.libxslt : COLOURS.grid}"/>`,
    text(xOf(ratio), PLOT.top - 6, ratio < 1 ? `1/${1 / ratio}` : `${ratio}×`, 'text-anchor="middle"'),
  ]);
  const title = 'Warm speed as a multiple of libxslt’s (further right is faster)';
  const height = bottom + 32;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img" font-family="sans-serif" font-size="11" fill="#222">`,
    `<title>${title}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(16, 26, title, 'font-size="15" font-weight="bold"'),
    dot(20, 46),
    text(30, 50, 'xsltkit'),
    ...(versions.xsltc ? [diamond(90, 46), text(100, 50, `XSLTC, ${versions.xsltc}`)] : []),
    ...grid,
    ...marks,
    text(16, height - 12, `${machine}; Node.js ${versions.node}; libxslt ${versions.libxslt}`, 'fill="#666"'),
    '</svg>\n',
  ].join('\n');
}
