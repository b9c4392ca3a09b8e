// Each of the playground's engine plugins beside its official integration.
import { readdirSync, readFileSync } from 'node:fs';
import { COMPONENTS, PLUGIN_FILES } from './components.js';
import { ICONS } from './engines.js';
import { build, inTurns } from './measure.js';

export const VARIANTS = ['ours', 'official'];

/** The `n` of each use that the output has. */
export function usesIn({ engine }, output) {
  if (engine === COMPONENTS) return output.match(/\d+/g)?.map(Number) ?? [];
  if (engine === 'images') return output.match(/(?<=photo-)\d+/g)?.map((it) => it - 100) ?? [];
  if (engine === 'service-worker') return output.match(/(?<=lazy-)\d+/g)?.map(Number) ?? [];
  if (engine !== 'icons') return output.match(/(?<=[{\s;]width: ?)\d+(?=px)/g)?.map(Number) ?? [];
  const bodies = [...ICONS.keys()];
  return iconsIn(output).map((svg) => bodies.indexOf(/^<svg[^>]*>(.*)<\/svg>$/s.exec(svg)[1]));
}

export const iconsIn = (script) =>
  (script.match(/"<svg.*<\/svg>"/g) ?? []).map((it) => JSON.parse(it));

/** What is wrong with a build's output, if anything. */
function faultOf(job, { output, edits }) {
  const wanted = Array.from({ length: job.uses }, (_, index) => index + 1);
  if (edits) wanted[0] = job.uses + edits;
  const found = usesIn(job, output);
  const missing = wanted.filter((it) => !found.includes(it)).length;
  if (missing > 0) return `lacks ${missing} of ${job.uses}`;
  return found.some((it) => !wanted.includes(it)) ? 'keeps old rules' : undefined;
}

/** A variant whose output is wrong gets a `fault`. */
export function compareWithOfficial(job, rounds) {
  const faults = {};
  const measure = (variant) => {
    if (faults[variant]) return { ms: NaN, megabytes: NaN };
    try {
      const sample = build({ ...job, variant });
      faults[variant] = faultOf(job, sample);
      return sample;
    } catch (error) {
      if (variant === 'ours') throw error;
      console.error(String(error.stderr ?? error).slice(0, 500));
      faults[variant] = 'fails';
      return { ms: NaN, megabytes: NaN };
    }
  };
  if (job.mode === 'warm') VARIANTS.forEach(measure);
  const result = inTurns(VARIANTS, rounds, measure);
  for (const variant of VARIANTS) result[variant].fault = faults[variant];
  return result;
}

/** The published files that make up each official integration, without its engine. */
const OFFICIAL_FILES = {
  unocss: ['@unocss/webpack/dist', /^unplugin.*\.mjs$/],
  stylex: ['@stylexjs/unplugin/lib/es', /^(core|webpack)\.mjs$/],
  linaria: ['@wyw-in-js/webpack-loader/esm', /^(index|cache|outputCssLoader)\.js$/],
  'service-worker': ['workbox-webpack-plugin/build', /^(inject-manifest|lib.[\w-]+)\.js$/],
  images: ['responsive-loader/lib', /^(index|utils|cache|parseQuery|adapters.sharp)\.js$/],
  icons: ['unplugin-icons/dist', /^(index|options.*)\.mjs$/],
};

const linesIn = (path) => readFileSync(path, 'utf8').trimEnd().split('\n').length;

function officialLines(engine) {
  const [folder, pattern] = OFFICIAL_FILES[engine];
  const home = `test/hosts/node_modules/${folder}`;
  const files = readdirSync(home, { recursive: true }).filter((name) => pattern.test(name));
  return files.reduce((sum, name) => sum + linesIn(`${home}/${name}`), 0);
}

/** rspack's support for server components is in Rust. */
function linesOf(engine, bundler) {
  const own = (engine === COMPONENTS ? PLUGIN_FILES : [`${engine}.ts`]).reduce(
    (sum, it) => sum + linesIn(`playground/plugins/${it}`),
    0,
  );
  if (engine !== COMPONENTS) return `${own} / ${officialLines(engine)}`;
  const ofReact = 'node_modules/react-server-dom-webpack/cjs/react-server-dom-webpack-plugin.js';
  return `${own} / ${bundler === 'rspack' ? 'built in' : linesIn(ofReact)}`;
}

/** Rows of the engine, its lines, the bundler, and a cell per mode. */
export function engineRows(results) {
  const rows = new Map();
  for (const [name, { ours, official }] of Object.entries(results)) {
    if (!official) continue;
    const [engine, bundler] = name.split(' | ');
    const lines = linesOf(engine, bundler);
    const cell = [ours, official].map(({ fault, ms }) => fault ?? ms.median.toFixed(0)).join(' / ');
    rows.set(engine + bundler, [...(rows.get(engine + bundler) ?? [engine, lines, bundler]), cell]);
  }
  return [...rows.values()];
}
