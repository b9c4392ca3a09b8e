/** Keeps a compiler's `Progress` up to date, and starts the watch builds that changed records call for. */
import type { FailNextBuild } from '../bundler/early-errors';
import { FIRST, LAST } from '../bundler/hooks';
import type { NativeCompiler } from '../bundler/native';
import { problem, withModule } from '../helpers/errors';
import { sharedByCopies } from '../helpers/shared';
import type { RecordStore } from '../records/store';
import { cannotRead, HAS_FAILED } from './coordinator';
import type { Progress, Read } from './progress';
import { Snapshot } from './snapshot';
import { announce, waitFor } from './waiting';

const LONGEST_CHAIN = 20;
/** For a watcher that has been asked to build again: how many builds in a row have led to that. */
const requests = sharedByCopies('requestedBuilds', () => new WeakMap<Progress, number>());

export function followBuilds(
  compiler: NativeCompiler,
  progress: Progress,
  failNextBuild: FailNextBuild,
): void {
  const { hooks } = compiler;
  const [first, last] = [-Infinity, Infinity].map((stage) => ({ name: 'ploadin', stage }));
  let chainLength = 0;
  const start = (isWatching: boolean): void => {
    chainLength = requests.get(progress) ?? 0;
    requests.delete(progress);
    if (chainLength >= LONGEST_CHAIN) failNextBuild(endlessChain(progress));
    progress.start(isWatching);
    announce(progress);
  };
  const end = (hasThrown: boolean): void => {
    if (hasThrown) progress.failure = 'throw';
    progress.isRunning = false;
    announce(progress);
    if (chainLength < LONGEST_CHAIN) rebuildReaders(progress, chainLength + 1);
  };
  const stop = (): void => {
    progress.isWatching = false;
    // A build that is cut off calls neither `done` nor `failed`.
    end(progress.isRunning && progress.isTracked && !progress.at('final'));
  };
  hooks.beforeRun.tap(first!, () => start(false));
  hooks.watchRun.tap(first!, () => start(true));
  hooks.done.tapPromise({ name: 'ploadin', stage: FIRST }, async ({ compilation }) => {
    if (progress.sources.size > 0) compilation.errors.push(...(await failedSources(progress)));
  });
  hooks.done.tap(last!, () => end(false));
  hooks.failed.tap(first!, () => end(true));
  hooks.watchClose.tap('ploadin', stop);
  hooks.shutdown.tap('ploadin', () => {
    // A child compiler inherits this tap, and may be closed while its parent builds.
    if (compiler.running) return;
    progress.isClosed = true;
    stop();
  });
}

/** Shows other compilers the final records of each build. */
export function publishRecords(
  compiler: NativeCompiler,
  progress: Progress,
  store: RecordStore,
  findWarnings: () => Error[],
): void {
  progress.isTracked = true;
  compiler.hooks.thisCompilation.tap('ploadin', (compilation) => {
    compilation.hooks.seal.tap({ name: 'ploadin', stage: LAST }, () => {
      const canBeRead = progress.name !== undefined || progress.group.length > 1;
      const records = new Snapshot(store.lister, store.dataOfBuild(compilation));
      const [error] = canBeRead ? compilation.errors : [];
      progress.seal(records, error && withModule(error));
      for (const warning of findWarnings()) compilation.warnings.push(warning);
      announce(progress);
    });
  });
}

/** Only when they have sealed is it known whether the compilers that derived modules read have errors. */
async function failedSources(reader: Progress): Promise<Error[]> {
  const sources = [...reader.sources];
  const pluginOf = (source: Progress): string =>
    (reader.reads.find((it) => it.sources().includes(source)) ?? reader.reads[0]!).plugin;
  const plugin = pluginOf(sources[0]!);
  await waitFor(reader, plugin, () => sources.filter((it) => it.isRunning && !it.at('final')));

  const failed = sources.filter(({ failure }) => failure);
  const isCurrent = (): boolean => sources.every((it) => !it.failure !== failed.includes(it));
  reader.reads.push({ plugin, sources: () => sources, isCurrent });
  return sources.flatMap((it) => {
    const why = reader.givenUpOn.get(it) ?? (it.failure && HAS_FAILED);
    return why ? cannotRead(pluginOf(it), reader, it, why) : [];
  });
}

/** A read of a compiler that is building is looked at when that build ends. */
function rebuildReaders({ group }: Progress, chainLength: number): void {
  const isOutdated = (read: Read): boolean =>
    !read.sources().some(({ isRunning }) => isRunning) && !read.isCurrent();
  for (const reader of group) {
    if (!reader.isWatching || reader.isRunning || requests.has(reader)) continue;
    if (!reader.reads.some(isOutdated)) continue;
    requests.set(reader, chainLength);
    reader.compiler?.watching?.invalidate();
  }
}

function endlessChain({ reads, label }: Progress): Error {
  return problem(
    reads[0]?.plugin ?? 'Ploadin',
    `The records that ${label} reads from other compilers still changed after ${LONGEST_CHAIN} builds. ` +
      'Remove timestamps and random values, and check whether its imports keep adding records.',
  );
}
