/** `recordsOf` and `allRecords`. */
import { describe, problem } from '../helpers/errors';
import { suggest } from '../helpers/suggest';
import { compareText } from '../helpers/values';
import type { ModuleRecord } from '../records/types';
import { dependsOn } from './members';
import { waitFor } from './patience';
import type { Member, Peer } from './peer';
import type { RecordReader } from './types';

export interface Reading {
  readonly self: Member;
  members(): Member[];
  /** The reader's own records, as a new list. */
  ownRecords(): ModuleRecord<never>[];
  /** Whether a virtual module reads, while the records of other compilers may still grow with it. */
  readonly isInRound: boolean;
  /** Says what to change if the host runs each compiler in a process of its own. */
  whyCompilersAreApart(): string | undefined;
}

export function createReader(reading: Reading): RecordReader<never> {
  const { self } = reading;
  const reader = self.peer;
  const refuse = (detail: string): Error => problem(self.plugin.name, detail);
  const others = (): Member[] => reading.members().filter((it) => it !== self);

  return {
    async recordsOf(name) {
      if (typeof name !== 'string' || name === '')
        throw refuse(`recordsOf() got ${describe(name)}. Pass the "name" of a configuration.`);
      if (name === reader.name) return reading.ownRecords();
      const named = (): Member[] => others().filter(({ peer }) => peer.name === name);
      const answers = await read(reading, () =>
        named().filter((it) => !dependsOn(it.peer, reader)),
      );
      const [member, twin] = named();
      const asks = `recordsOf("${name}") was called in ${reader.label}, but`;
      if (twin) throw refuse(`${asks} several compilers have that name. Give each its own "name".`);
      if (!member) throw refuse(`${asks} ${whyUnknown(name, others())}`);
      if (answers.has(member)) return answers.get(member)!;
      throw refuse(`${asks} ${whyItWaits(member.peer, reader)}`);
    },

    async allRecords() {
      const answers = await read(reading, () =>
        others().filter((it) => !dependsOn(it.peer, reader)),
      );
      answers.set(self, reading.ownRecords());
      return [...new Set([...reading.members(), self])]
        .sort((a, b) => compareText(a.peer.name ?? '', b.peer.name ?? ''))
        .flatMap((it) =>
          (answers.get(it) ?? []).map((record) => ({ compiler: it.peer.name, ...record })),
        );
    },
  };
}

/** Gives the records of those `sources` that do not wait for the reader, and notes what it gave. */
async function read(
  reading: Reading,
  sources: () => Member[],
): Promise<Map<Member, ModuleRecord<never>[]>> {
  const { self, isInRound } = reading;
  const { peer: reader, plugin } = self;
  const apart = reading.whyCompilersAreApart();
  if (apart)
    throw problem(
      plugin.name,
      `The records of other compilers cannot be read from ${reader.label}. ${apart}`,
    );

  const recording = (): Member[] => sources().filter((it) => it.plugin.canRecord);
  const isAwaited = ({ phase, hasBuilt, isTracked }: Peer): boolean =>
    isTracked &&
    (phase === 'idle'
      ? !hasBuilt
      : phase !== 'sealed' && !(isInRound && ['rounds', 'resting'].includes(phase)));
  await waitFor(reader, () =>
    recording()
      .map(({ peer }) => peer)
      .filter(isAwaited),
  );

  const answer = (): string =>
    recording()
      .map((it) => signatureOf(it, isInRound))
      .join('');
  const given = answer();
  reader.reads.push({
    plugin: plugin.name,
    isInRound,
    sources: recording,
    isCurrent: () => answer() === given,
  });

  const answers = new Map<Member, ModuleRecord<never>[]>();
  for (const member of sources()) {
    const { peer } = member;
    if (!member.plugin.canRecord) {
      answers.set(member, []);
      continue;
    }
    const fault = faultOf(peer, reader, isInRound);
    if (fault) throw cannotRead(plugin.name, reader, peer, fault);
    if (!peer.publication) continue;
    peer.ownersRead.add(member.plugin.owner);
    peer.isWantedWhole ||= peer.isInDoubt;
    answers.set(member, JSON.parse(textOf(member)));
  }
  return answers;
}

function textOf({ peer, plugin }: Member): string {
  return peer.publication?.text(plugin.owner, peer.isInDoubt ? 'base' : 'all') ?? '[]';
}

/** A text that changes whenever a reader of this member would get another answer. */
function signatureOf(member: Member, isInRound: boolean): string {
  const { name, hasBuilt } = member.peer;
  return hasBuilt ? `${name} ${refusesReads(member.peer, isInRound)} ${textOf(member)}` : '';
}

/**
 * Errors in a compiler's modules do not fail a virtual module that reads it, or two compilers that read
 * each other would keep each other failing. They fail the reader's build at its end.
 */
function refusesReads({ failure }: Peer, isInRound: boolean): boolean {
  return failure === 'throw' || (failure === 'errors' && !isInRound);
}

export const HAS_FAILED = 'that compiler has failed. Fix its errors first.';

export function cannotRead(plugin: string, reader: Peer, source: Peer, fault: string): Error {
  return problem(
    plugin,
    `The records of ${source.label} cannot be read from ${reader.label}, because ${fault}`,
  );
}

function faultOf(source: Peer, reader: Peer, isInRound: boolean): string | undefined {
  if (!source.isTracked) return 'it stores no records. Give each configuration a "name".';
  if (refusesReads(source, isInRound)) return HAS_FAILED;
  const isStalled = reader.givenUpOn.has(source) && !['idle', 'starting'].includes(source.phase);
  if (!isStalled) return undefined;
  return 'it has stopped in the middle of its build. Look for a plugin or a host that makes it wait for the reader.';
}

function whyUnknown(name: string, others: readonly Member[]): string {
  const names = others.flatMap(({ peer }) => peer.name ?? []);
  return (
    `no compiler of that name has this instance. ${names.length > 0 ? `${suggest(name, names)} ` : ''}` +
    'Give that configuration the "name", and put the same instance in its "plugins". If a host makes ' +
    'that compiler only after this one has ended, only that compiler can read this one.'
  );
}

function whyItWaits(source: Peer, reader: Peer): string {
  return dependsOn(source, reader)
    ? `${source.label} waits for it through "dependencies". Remove that dependency, or call recordsOf() only in the compiler that runs later.`
    : `${source.label} does not start until it has ended. Raise "parallelism", run both compilers at ` +
        'once, or build that compiler first.';
}
