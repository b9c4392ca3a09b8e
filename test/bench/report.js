import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem, type } from 'node:os';
import { drawChart } from './chart.js';
import { judge } from './targets.js';

const PAGE = 'docs/performance.md';
const versionOf = (name) =>
  JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8')).version;
const table = (head, rows) =>
  [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
const figure = ({ median, spread }) =>
  `${median.toFixed(median < 30 ? 1 : 0)} ± ${spread.toFixed(median < 30 ? 1 : 0)}`;

export function formatResults(results) {
  const builds = Object.entries(results).filter(([, result]) => result['no plugin']);
  const variants = Object.keys(builds[0]?.[1] ?? {});
  const rows = (cell) =>
    builds.map(([name, result]) => [
      ...name.split(' | '),
      ...variants.map((it) => (result[it] ? cell(result[it]) : '-')),
    ]);
  const head = ['Work', 'Bundler', 'Mode', ...variants];
  const machine =
    `${cpus()[0].model}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, ${type()}; ` +
    `Node ${process.versions.node}, ${['webpack', '@rspack/core', 'unplugin'].map((it) => `${it} ${versionOf(it)}`).join(', ')}.`;
  return [
    machine,
    '### Targets',
    table(['What', 'Target', 'Measured', 'Met'], judge(results)),
    '### Time in milliseconds',
    table(
      head,
      rows(({ ms }) => figure(ms)),
    ),
    '### Peak memory in MiB',
    table(
      head,
      rows(({ megabytes }) => megabytes.median.toFixed(0)),
    ),
  ].join('\n\n');
}

export function writeDocs(results) {
  const page = readFileSync(PAGE, 'utf8');
  writeFileSync(
    PAGE,
    page.replace(
      /(<!-- figures -->)[^]*(<!-- end of figures -->)/,
      (_, start, end) => `${start}\n\n${formatResults(results)}\n\n${end}`,
    ),
  );
  writeFileSync('docs/performance.svg', drawChart(results));
}
