/** Keeps a compiler's `Peer` up to date, and starts the watch builds that changed records call for. */
import type { FailNextBuild } from '../bundler/early-errors';
import { FIRST, LAST } from '../bundler/hooks';
import type { HostCompiler } from '../bundler/host';
import { problem } from '../helpers/errors';
import type { RecordStore } from '../records/store';
import { waitFor } from './patience';
import type { Peer } from './peer';
import { Publication } from './publication';
import { cannotRead, HAS_FAILED } from './reader';

const LONGEST_CHAIN = 20;

export function followBuilds(
  compiler: HostCompiler,
  peer: Peer,
  failNextBuild: FailNextBuild,
): void {
  const { hooks } = compiler;
  const [first, last] = [-Infinity, Infinity].map((stage) => ({ name: 'ploadin', stage }));
  const start = (isWatching: boolean): void => {
    peer.chainLength = peer.requestedChainLength ?? 0;
    peer.requestedChainLength = undefined;
    if (peer.chainLength >= LONGEST_CHAIN) failNextBuild(endlessChain(peer));
    Object.assign(peer, { isWatching, isClosed: false, isWantedWhole: false, reads: [] });
    peer.givenUpOn.clear();
    peer.enter('starting');
  };
  const end = (): void => {
    peer.enter('idle');
    rebuildReaders(peer);
  };
  const fail = (): void => {
    peer.failure = 'throw';
    end();
  };
  hooks.beforeRun.tap(first!, () => start(false));
  hooks.watchRun.tap(first!, () => start(true));
  hooks.thisCompilation.tap('ploadin', () => peer.enter('making'));
  hooks.done.tapPromise({ name: 'ploadin', stage: FIRST }, async ({ compilation }) => {
    if (peer.reads.length > 0) compilation.errors.push(...(await failedSources(peer)));
  });
  hooks.done.tap(last!, end);
  hooks.failed.tap(first!, fail);
  hooks.watchClose.tap('ploadin', () => void (peer.isWatching = false));
  hooks.shutdown.tap('ploadin', () => {
    // A child compiler inherits this tap, and may be closed while its parent builds.
    if (compiler.running) return;
    Object.assign(peer, { isClosed: true, isWatching: false, reads: [] });
    if (!['idle', 'sealed'].includes(peer.phase)) fail();
  });
}

/** Publishes the final records of each build. */
export function publishRecords(compiler: HostCompiler, peer: Peer, store: RecordStore): void {
  peer.isTracked = true;
  compiler.hooks.thisCompilation.tap('ploadin', (compilation) => {
    compilation.hooks.seal.tap({ name: 'ploadin', stage: LAST }, () => {
      const canBeRead = peer.name !== undefined || peer.others.length > 0;
      peer.failure = canBeRead && compilation.errors.length > 0 ? 'errors' : undefined;
      const dependents = peer.phase === 'making' ? undefined : peer.publication!.dependents;
      peer.publish(
        new Publication(store.lister, store.dataOfBuild(compilation), dependents),
        'sealed',
      );
    });
  });
}

/** Only when they have sealed is it known whether the compilers that virtual modules read have errors. */
async function failedSources(reader: Peer): Promise<Error[]> {
  const sources = reader.reads
    .filter(({ isInRound }) => isInRound)
    .flatMap((read) => read.sources().map(({ peer }) => [peer, read.plugin] as const));
  await waitFor(reader, () =>
    sources.map(([peer]) => peer).filter(({ phase }) => phase === 'resting'),
  );
  const failed = [...new Map(sources)].filter(([peer]) => peer.failure === 'errors');
  reader.knownFailures = new Set(failed.map(([peer]) => peer));
  return failed.map(([peer, plugin]) => cannotRead(plugin, reader, peer, HAS_FAILED));
}

function rebuildReaders(ended: Peer): void {
  if (ended.chainLength >= LONGEST_CHAIN) return;
  for (const peer of [ended, ...ended.others]) {
    if (!peer.isWatching || peer.phase !== 'idle' || peer.requestedChainLength) continue;
    if (!peer.hasOutdatedReads && !peer.hasOtherFailures && !(peer.isWantedWhole && peer.isInDoubt))
      continue;
    peer.requestedChainLength = ended.chainLength + 1;
    peer.compiler?.watching?.invalidate();
  }
}

function endlessChain(peer: Peer): Error {
  return problem(
    peer.reads[0]?.plugin ?? 'Ploadin',
    `The records that ${peer.label} reads from other compilers still changed after ${LONGEST_CHAIN} builds. ` +
      'Remove timestamps and random values, and check whether its imports keep adding records.',
  );
}
