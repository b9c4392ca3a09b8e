// What the library must reach, as ratios within one run.

const RULE = 'build.rule';
const NONE = 'no plugin';
const FILTERED = 'filtered loader';
const ADAPTER = "unplugin's adapter";

/** A row of results, one variant over another, and the limit of that ratio. */
const RATIOS = [
  ['5,000 modules | rspack | cold', RULE, FILTERED, '≤', 1.1],
  ['5,000 modules | rspack | cold', RULE, NONE, '≤', 1.25],
  ['5,000 modules | rspack | cold', 'unplugin', RULE, '≥', 2],
  ['5,000 modules | rspack | cold', 'asLoader', 'hand-written loader', '≤', 1.1],
  ['5,000 modules | rspack | warm', RULE, NONE, '≤', 1.07],
  ['5,000 modules | rspack | warm', `${RULE} with Babel`, NONE, '≤', 1.16],
  ['5,000 modules | rspack | warm', RULE, 'unplugin', '≤', 1],
  ['5,000 lines | rspack | warm', RULE, 'unplugin', '≤', 1],
  ['five plugins | rspack | cold', 'unplugin', RULE, '≥', 2],
  ['five plugins apart | rspack | cold', RULE, FILTERED, '≤', 1.1],
  ['all match | rspack | edit', RULE, NONE, '≤', 1.1],
  ['10 ms a module | rspack | cold', 'main thread', 'worker', '≥', 1.4],
  ['5,000 modules | webpack | cold', 'asLoader', 'hand-written loader', '≤', 1.1],
  ['all match | webpack | edit', RULE, NONE, '≤', 1.25],
  ...Object.entries({ 'a code filter': 0.42, 'no filter': 1, 'a bare resolveId': 1.15 }).flatMap(
    ([hooks, cold]) => [
      [`compat with ${hooks} | rspack | cold`, 'fromUnplugin', ADAPTER, '≤', cold],
      [`compat with ${hooks} | webpack | cold`, 'fromUnplugin', ADAPTER, '≤', 1.05],
      ...['rspack', 'webpack'].map((it) => [
        `compat with ${hooks} | ${it} | warm`,
        'stateful: false',
        ADAPTER,
        '≤',
        1.05,
      ]),
    ],
  ),
  ['compat with a code filter | rspack | warm', 'fromUnplugin', ADAPTER, '≤', 1.25],
  // What the default costs. These have no limit.
  ['compat with no filter | rspack | warm', 'fromUnplugin', 'stateful: false'],
  ['compat with no filter | webpack | warm', 'fromUnplugin', 'stateful: false'],
  ['timing cost | rspack', 'wrapped', 'plain', '≤', 1.1],
  ['timing cost | webpack', 'wrapped', 'plain', '≤', 1.1],
  ['check, small modules | rspack', 'ploadin check', 'clean build', '≤', 6],
  ['check, small modules | webpack', 'ploadin check', 'clean build', '≤', 6],
  ['check, TypeScript and Sass | rspack', 'ploadin check', 'clean build', '≤', 6],
  ['check, TypeScript and Sass | webpack', 'ploadin check', 'clean build', '≤', 6],
  ['loading', 'ploadin', 'unplugin', '≤', 1 / 3],
];

const titleOf = (name) => name.replaceAll(' |', ',');
const verdict = (isMet) => (isMet ? 'yes' : 'no');

function row(what, sign, limit, value, detail) {
  const isMet = sign === '≥' ? value >= limit : value <= limit;
  const measured = value.toFixed(2) + (detail ? ` (${detail})` : '');
  if (!sign) return [what, '', measured, ''];
  return [what, `${sign} ${limit.toFixed(2)}`, measured, verdict(isMet)];
}

function ratios(results) {
  return RATIOS.filter(([name]) => results[name]).map(([name, over, under, sign, limit]) => {
    const [a, b] = [over, under].map((variant) => results[name][variant].ms.median);
    const detail = `${a.toFixed(0)} ÷ ${b.toFixed(0)} ms`;
    return row(`${titleOf(name)}: ${over} ÷ ${under}`, sign, limit, a / b, detail);
  });
}

function growth(results) {
  const sizes = ['5,000', '50,000'].map((count) => results[`${count} modules | rspack | cold`]);
  if (sizes.includes(undefined)) return [];
  return [
    ['ms', 'time', 'ms'],
    ['megabytes', 'memory', 'MiB'],
  ].map(([key, what, unit]) => {
    const [before, after] = sizes.map((it) => it[RULE][key].median - it[NONE][key].median);
    const noise = sizes[0][RULE][key].spread + sizes[0][NONE][key].spread;
    const label = `rspack, cold: added ${what} at ten times the size`;
    const detail = `${after.toFixed(0)} ÷ ${before.toFixed(0)} ${unit}`;
    if (before > noise && after > 0) return row(label, '≤', 12, after / before, detail);
    return [label, '≤ 12.00', `${detail}; too small beside the spread`, 'unknown'];
  });
}

function besideUnpluginOnWebpack(results) {
  return Object.entries(results).flatMap(([name, result]) => {
    const [ours, theirs] = [result[RULE]?.ms, result['unplugin, recording']?.ms];
    if (!theirs) return [];
    const figure = ({ median, spread }) => `${median.toFixed(0)} ± ${spread.toFixed(0)}`;
    const measured = `${(ours.median / theirs.median).toFixed(2)} (${figure(ours)} ÷ ${figure(theirs)} ms)`;
    const isMet = ours.median - ours.spread <= theirs.median + theirs.spread;
    return [[`${titleOf(name)}: ${RULE} ÷ unplugin`, '≤ 1 + spread', measured, verdict(isMet)]];
  });
}

function timingErrors(results) {
  return Object.entries(results)
    .filter(([name]) => name.startsWith('timing error'))
    .map(([name, error]) => row(`${titleOf(name)}: the largest`, '≤', 0.1, error));
}

/** Rows of what, target, measured and whether it is met, for the measurements that were made. */
export function judge(results) {
  return [ratios, growth, besideUnpluginOnWebpack, timingErrors].flatMap((rows) => rows(results));
}

/** The figures that a user decides by. The manual has only these. */
export const IN_MANUAL = [
  '5,000 modules, rspack, cold: unplugin ÷ build.rule',
  '5,000 modules, rspack, cold: build.rule ÷ no plugin',
  '5,000 modules, rspack, warm: build.rule ÷ no plugin',
  'all match, rspack, edit: build.rule ÷ no plugin',
  '5,000 modules, webpack, cold: build.rule ÷ unplugin',
  "compat with a code filter, rspack, cold: fromUnplugin ÷ unplugin's adapter",
  "compat with no filter, rspack, cold: fromUnplugin ÷ unplugin's adapter",
  "compat with a bare resolveId, rspack, cold: fromUnplugin ÷ unplugin's adapter",
  "compat with a code filter, rspack, warm: fromUnplugin ÷ unplugin's adapter",
  'compat with no filter, rspack, warm: fromUnplugin ÷ stateful: false',
  'compat with no filter, webpack, warm: fromUnplugin ÷ stateful: false',
  'check, small modules, rspack: ploadin check ÷ clean build',
];
