// Plays a history, and compares each build with a clean one.
import { cleanBuild, differences } from './compare.js';
import { withoutPlugin } from './config.js';
import { Sources } from './histories.js';
import { changesBetween, Subject } from './process.js';

/**
 * Rejects at the first build that differs, unless the same builds differ with no plugin too. After
 * such a fault of the bundler, it goes on in a new folder. `count` gets `steps` and `bundlerFaults`.
 * Gives the builds of the last folder.
 */
export async function play(bundler, { contents, steps, ...setting }, count) {
  const sources = new Sources(contents, setting.entries);
  let subject = new Subject(bundler, setting);
  let builds = [];
  const beginAnew = async () => {
    await subject.close();
    [subject, builds] = [new Subject(bundler, setting), []];
  };
  try {
    for (const step of [{ kind: 'first' }, ...steps]) {
      const isRestart = step.kind === 'restart';
      if (isRestart && hasSpoiltCache(bundler, setting, builds)) await beginAnew();
      const change = isRestart ? step.meanwhile : step;
      if (change) sources.take(change);
      if (step.kind === 'entries' && setting.hasEntryFunction)
        sources.choose({ entries: step.entries });
      sources.choose(step.choices);
      const build = {
        files: sources.files(),
        key: sources.key,
        choices: sources.choices,
        isRestart,
        damage: step.damage,
      };
      const { clean, found } = await buildAndCompare(bundler, setting, subject, build);
      if (!sources.isBroken && clean.errors.length > 0) throw new Error(clean.errors.join('\n'));
      builds.push({ ...build, records: JSON.parse(clean.assets['words.json'])[0] });
      if (step.kind !== 'first') count.steps++;
      if (!found) continue;

      if (!(await differsWithoutPlugin(bundler, setting, builds))) {
        throw new Error(`${JSON.stringify(setting)}\n${story(builds)}\n\nThen:\n${found}`);
      }
      count.bundlerFaults.push(`${story(builds.slice(-3))}\n${found}`);
      await beginAnew();
    }
    return builds;
  } finally {
    await subject.close();
  }
}

/**
 * rspack 2.3 spoils a production cache in each watch build. With no plugin too, the next start may
 * then abort or keep modules that are gone, though not always for the same history.
 */
function hasSpoiltCache(bundler, { mode }, builds) {
  const hasWatched = builds.slice(1).some(({ isRestart }) => !isRestart);
  return bundler.package === '@rspack/core' && mode === 'production' && hasWatched;
}

async function buildAndCompare(bundler, setting, subject, build) {
  const actual = await subject.build(build);
  const clean = await cleanBuild(bundler, subject.folder, setting, build);
  return { clean, found: await differences(actual, clean, build.choices.entries) };
}

/** Whether the last build differs when the plugins' work is done beforehand, in real files. */
export async function differsWithoutPlugin(bundler, given, builds, mostTries = 3) {
  const setting = { ...given, hasNoPlugin: true };
  const plainly = (build) => ({ ...build, files: withoutPlugin(build) });
  // With no plugin a new key is an edit, which would hide the faults of a file that is put back.
  const withLastKey = builds.map((build) => ({ ...build, key: builds.at(-1).key }));
  // Some of a bundler's own faults show only now and then.
  for (let tries = 0; tries < mostTries; tries++) {
    const plain = (tries === 1 ? withLastKey : builds).map(plainly);
    const subject = new Subject(bundler, setting);
    try {
      for (const build of plain.slice(0, -1)) if ((await subject.build(build)).death) return true;
      if ((await buildAndCompare(bundler, setting, subject, plain.at(-1))).found) return true;
    } finally {
      await subject.close();
    }
  }
  return false;
}

function story(builds) {
  const tell = ({ files, key, choices, isRestart, damage }, index) => {
    const restart = damage ? `A restart after our files in the cache were ${damage}` : 'A restart';
    const how = index === 0 ? 'The first build' : isRestart ? restart : 'A watch build';
    const changes = Object.entries(changesBetween(builds[index - 1]?.files ?? {}, files));
    const lines = changes.map(
      ([name, text]) => `\n  ${name}: ${text?.replace(/\n+/g, ' ') ?? 'gone'}`,
    );
    return `${how}, with the key ${key} and ${JSON.stringify(choices)}${lines.join('')}`;
  };
  return builds.map(tell).join('\n');
}
