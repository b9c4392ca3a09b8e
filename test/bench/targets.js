// What the library must reach, as ratios within one run.

/** Rows of what, target, measured and whether it is met, for the measurements that were made. */
export function judge(results) {
  const rows = [];
  const add = (what, sign, limit, value, detail = '') => {
    if (Number.isNaN(value)) return;
    const isMet = sign === '≥' ? value >= limit : value <= limit;
    rows.push([
      what,
      `${sign} ${limit.toFixed(2)}`,
      value.toFixed(2) + detail,
      isMet ? 'yes' : 'no',
    ]);
  };
  const median = (name, variant, key = 'ms') => results[name]?.[variant][key].median;
  const ratio = (what, sign, limit, name, over, under) => {
    const [a, b] = [median(name, over), median(name, under)];
    add(
      `${what}: ${over} ÷ ${under}`,
      sign,
      limit,
      a / b,
      ` (${a?.toFixed(0)} ÷ ${b?.toFixed(0)} ms)`,
    );
  };

  ratio('rspack, 5% match', '≥', 2, '5,000 modules | rspack | cold', 'unplugin', 'build.rule');
  ratio('rspack, 5% match', '≤', 1.25, '5,000 modules | rspack | cold', 'build.rule', 'no plugin');
  ratio('rspack, five plugins', '≥', 2, 'five plugins | rspack | cold', 'unplugin', 'build.rule');
  ratio(
    'rspack, five plugins apart',
    '≥',
    2,
    'five plugins apart | rspack | cold',
    'unplugin',
    'build.rule',
  );
  ratio(
    'rspack, 10 ms a module',
    '≥',
    1.4,
    '10 ms a module | rspack | cold',
    'main thread',
    'worker',
  );
  ratio('Time to require', '≤', 1 / 3, 'loading', 'ploadin', 'unplugin');

  for (const bundler of ['rspack', 'webpack']) {
    const [small, large] = ['5,000', '50,000'].map(
      (count) => `${count} modules | ${bundler} | cold`,
    );
    ratio(`${bundler}, every module`, '≤', 1.1, small, 'asLoader', 'hand-written loader');
    ratio(
      `${bundler}, one edit, all record`,
      '≤',
      1.25,
      `all match | ${bundler} | edit`,
      'build.rule',
      'no plugin',
    );
    for (const [key, what, unit] of [
      ['ms', 'time', 'ms'],
      ['megabytes', 'memory', 'MiB'],
    ]) {
      if (!results[small] || !results[large]) continue;
      const [before, after] = [small, large].map(
        (name) => median(name, 'build.rule', key) - median(name, 'no plugin', key),
      );
      const noise =
        results[small]['build.rule'][key].spread + results[small]['no plugin'][key].spread;
      const label = `${bundler}, added ${what} at ten times the size`;
      const detail = `${after.toFixed(0)} ÷ ${before.toFixed(0)} ${unit}`;
      if (before > noise && after > 0) add(label, '≤', 12, after / before, ` (${detail})`);
      else rows.push([label, '≤ 12.00', `${detail}; too small beside the spread`, 'unknown']);
    }
    add(`${bundler}, largest timing error`, '≤', 0.1, Number(results[`timing error | ${bundler}`]));
    ratio(
      `${bundler}, playground with timing`,
      '≤',
      1.1,
      `timing cost | ${bundler}`,
      'wrapped',
      'plain',
    );
  }

  const onWebpack = Object.entries(results).filter(
    ([name, result]) => name.includes('| webpack |') && result.unplugin,
  );
  const slower = onWebpack.filter(
    ([, { unplugin, 'build.rule': ours }]) =>
      ours.ms.median - ours.ms.spread > unplugin.ms.median + unplugin.ms.spread,
  );
  if (onWebpack.length > 0) {
    const names = slower.map(([name]) => `; ${name.replace(' | webpack |', ',')}`).join('');
    const label = 'webpack: rows in which build.rule is slower than unplugin, beyond the spread';
    rows.push([
      label,
      'none',
      `${slower.length} of ${onWebpack.length}${names}`,
      slower.length ? 'no' : 'yes',
    ]);
  }
  return rows;
}
