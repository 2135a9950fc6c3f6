// Usage: npm run bench:chart -- [RESULTS.json [CHART.svg]]
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { projectFile } from '../shared/files.js';
import { drawChart } from './draw.js';

const [results = projectFile('bench/out/warm.json'), chart = projectFile('docs/performance.svg')] =
  process.argv.slice(2);

if (!existsSync(results)) {
  console.error(`${results} does not exist: \`npm run bench\` writes it.`);
  process.exit(1);
}
writeFileSync(chart, drawChart(JSON.parse(readFileSync(results, 'utf8'))));
console.log(`Wrote ${chart}`);
