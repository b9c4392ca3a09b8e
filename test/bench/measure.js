import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const node = (...args) =>
  execFileSync(process.execPath, args, {
    encoding: 'utf8',
    maxBuffer: 1e8,
    stdio: 'pipe',
    timeout: 300_000,
  });

/** The median, and half the distance between the quartiles. */
export function summarize(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const at = (share) => {
    const position = share * (sorted.length - 1);
    const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
    return below + (above - below) * (position % 1);
  };
  return { median: at(0.5), spread: (at(0.75) - at(0.25)) / 2 };
}

/** Lets the variants take turns, with another one first in each round. */
export function inTurns(variants, rounds, measure) {
  const samples = new Map(variants.map((variant) => [variant, []]));
  for (let round = 0; round < rounds; round++) {
    for (const offset of variants.keys()) {
      const variant = variants[(round + offset) % variants.length];
      samples.get(variant).push(measure(variant));
    }
  }
  const summary = (all, key) => summarize(all.flatMap((sample) => sample[key]));
  return Object.fromEntries(
    [...samples].map(([variant, all]) => [
      variant,
      { ms: summary(all, 'ms'), megabytes: summary(all, 'megabytes') },
    ]),
  );
}

export const build = (job) =>
  JSON.parse(
    node(`test/bench/${job.script ?? 'build.cjs'}`, JSON.stringify(job))
      .trim()
      .split('\n')
      .at(-1),
  );

/** Times the variants on one job, and refuses a build that has not done the work. */
export function compareBuilds(job, variants, rounds) {
  const expected = job.expected ?? countMatches(job);
  const measure = (variant) => {
    const sample = build({ ...job, variant });
    const wanted = [
      variant === 'no plugin' ? 0 : expected,
      /build\.rule|recording/.test(variant) ? expected : 0,
    ];
    if (sample.stamps === wanted[0] && sample.records === wanted[1]) return sample;
    throw new Error(
      `${variant} made ${sample.stamps} stamps and ${sample.records} records, not ${wanted}.`,
    );
  };
  if (job.mode === 'warm') variants.forEach(measure);
  return inTurns(variants, rounds, measure);
}

function countMatches(job) {
  const { files } = build({ ...job, variant: 'no plugin', mode: 'cold', listsFiles: true });
  return files.filter(
    (file) => file.endsWith('.js') && readFileSync(file, 'utf8').includes(job.words[0]),
  ).length;
}

export function compareLoading(rounds) {
  const program = (name) =>
    `const start = performance.now(); require('${name}'); console.log(performance.now() - start)`;
  return inTurns(['ploadin', 'unplugin'], rounds, (name) => ({
    ms: Number(node('-e', program(name))),
  }));
}
