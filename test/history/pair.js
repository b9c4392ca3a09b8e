// Histories of a client and a server that read each other's records. A model says what is right.
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { Compilers, Linker } from '../support/compilers.js';
import { untilQuiet } from '../support/quiet.js';

const SIDES = { client: 'server', server: 'client' };
const MODULES = ['m1', 'm2', 'm3', 'm4', 'm5'];
const FILES = [...Object.keys(SIDES), ...MODULES];

/** A file records `words`. A word that names a module has the other side import that module. */
const contents = fc.record({
  words: fc.subarray([...MODULES, 'plain'], { maxLength: 2 }),
  imports: fc.subarray(MODULES, { maxLength: 1 }),
});
const changes = fc.dictionary(fc.constantFrom(...FILES), contents, {
  maxKeys: 2,
  noNullPrototype: true,
});

export const pairHistories = fc.record({
  isOneAtATime: fc.boolean(),
  first: fc.record(Object.fromEntries(FILES.map((it) => [it, contents]))),
  steps: fc.array(fc.record({ changes, isRestart: fc.nat(4).map((it) => it === 0) }), {
    minLength: 1,
    maxLength: 30,
    size: 'max',
  }),
});

function filesOf(sources, lastLine = '') {
  const textOf = (name, { words, imports }) =>
    (name in SIDES ? `module.exports = require("virtual:${SIDES[name]}");` : `log("${name}");`) +
    `${imports.map((it) => `require("./${it}.js");`).join('')} // ${words.map((it) => `@${it}`)}`;
  return Object.fromEntries(
    Object.entries(sources).map(([name, it]) => [`${name}.js`, textOf(name, it) + lastLine]),
  );
}

/** The fewest modules that satisfy all imports and all records, and the words that each side reads. */
function expectedOf(sources) {
  const built = new Set(Object.keys(SIDES).map((side) => `${side} ${side}`));
  for (const [side, name] of mapped(built)) {
    for (const it of sources[name].imports) built.add(`${side} ${it}`);
    for (const it of sources[name].words) if (it in sources) built.add(`${SIDES[side]} ${it}`);
  }
  const namesOn = (side) =>
    [...mapped(built)]
      .filter(([it]) => it === side)
      .map(([, name]) => name)
      .sort();
  return Object.entries(SIDES).map(([side, other]) => ({
    value: [...new Set(namesOn(other).flatMap((name) => sources[name].words))],
    logs: namesOn(side).filter((it) => it !== side),
  }));
}

function* mapped(pairs) {
  for (const pair of pairs) yield pair.split(' ');
}

/** Rejects at the first state that differs from the model once both compilers are quiet. */
export async function playPair(bundler, { isOneAtATime, first, steps }, count) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'ploadin-pair-')));
  const sources = { ...first };
  const project = new Compilers(bundler, folder, filesOf(sources));
  const stop = async () => {
    await project.close();
    if (bundler.name === 'rspack') await untilQuiet(join(folder, '.cache'));
  };
  try {
    for (const [index, step] of [{ changes: {}, isRestart: true }, ...steps].entries()) {
      if (step.isRestart && index > 0) await stop();
      Object.assign(sources, step.changes);
      // With no plugin too, rspack 1.7 misses at a start that a file is as it was before a watch edit.
      const mustDiffer = step.isRestart && bundler.package === 'rspack-1.7';
      await project.edit(filesOf(step.changes, mustDiffer ? `\n// ${index}` : ''));
      if (step.isRestart) {
        const configs = project.configs(new Linker(), Object.keys(SIDES), { isCached: true });
        await project.watch(Object.assign(configs, isOneAtATime && { parallelism: 1 }));
      }
      if (index > 0) count.steps++;
      const [got, wanted] = [
        Object.keys(SIDES).map((it) => project.outputOf(it)),
        expectedOf(sources),
      ];
      if (isDeepStrictEqual(got, wanted)) continue;
      const told = { isOneAtATime, first, steps: steps.slice(0, index), got, wanted };
      throw new Error(JSON.stringify(told));
    }
  } finally {
    await stop();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
