import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem, type } from 'node:os';
import { engineRows } from './beside-official.js';
import { drawChart, PANELS } from './chart.js';
import { COMPONENTS } from './components.js';
import { ENGINES } from './engines.js';
import { IN_MANUAL, judge } from './targets.js';

const PAGE = 'docs/internals/performance.md';
const versionOf = (name) =>
  JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8')).version;
const table = (head, rows) =>
  [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
const figure = ({ median, spread }) =>
  `${median.toFixed(median < 30 ? 1 : 0)} ± ${spread.toFixed(median < 30 ? 1 : 0)}`;

function describeMachine() {
  return (
    `${cpus()[0].model}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, ${type()}; ` +
    `Node ${process.versions.node}, ${['webpack', '@rspack/core', 'unplugin'].map((it) => `${it} ${versionOf(it)}`).join(', ')}.`
  );
}

const formatTargets = (results) =>
  `${describeMachine()}\n\n${table(['What', 'Target', 'Measured', 'Met'], judge(results))}`;

/** The manual has its figures without the targets. Gives nothing if one was not measured. */
function formatFigures(results) {
  const figures = new Map(judge(results).map(([what, , measured]) => [what, measured]));
  if (!IN_MANUAL.every((what) => figures.has(what))) return undefined;
  const rows = IN_MANUAL.map((what) => [what, figures.get(what)]);
  return `${describeMachine()}\n\n${table(['What', 'Measured'], rows)}`;
}

/** The targets, and every figure behind them. */
export function formatResults(results) {
  const rows = Object.entries(results).flatMap(([name, result]) =>
    Object.entries(result)
      .filter(([, { megabytes }]) => megabytes?.median)
      .map(([variant, { ms, megabytes }]) => [
        name.replaceAll(' |', ','),
        variant,
        figure(ms),
        figure(megabytes),
      ]),
  );
  return `${table(['Work', 'Variant', 'ms', 'Peak MiB'], rows)}\n\n${formatTargets(results)}\n\n${formatEngines(results)}`;
}

function formatEngines(results) {
  return table(['Plugin', 'Lines', 'Bundler', 'Cold', 'Warm', 'One edit'], engineRows(results));
}

/** Rewrites each table of which all rows were measured. `skipped` has the names of the others. */
export function writeDocs(results, skipped) {
  const rewrite = (marker, text) => {
    const between = new RegExp(`(<!-- ${marker} -->)[^]*(<!-- end of ${marker} -->)`);
    const page = readFileSync(PAGE, 'utf8');
    writeFileSync(
      PAGE,
      page.replace(between, (_, start, end) => `${start}\n\n${text}\n\n${end}`),
    );
  };
  const isOfEngine = (name) => [...Object.keys(ENGINES), COMPONENTS].includes(name.split(' | ')[0]);
  if (!skipped.some(isOfEngine)) rewrite('plugins', formatEngines(results));
  const figures = formatFigures(results);
  if (figures) rewrite('figures', figures);
  if (PANELS.every((name) => name in results))
    writeFileSync('docs/internals/performance.svg', drawChart(results));
}
