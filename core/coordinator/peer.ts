import type { HostCompiler } from '../bundler/host';
import { digest } from '../helpers/digest';
import { Grounding } from './grounding';
import type { Publication } from './publication';
import { announceChange } from './waiting';

/**
 * Where a compiler is in a build. In `rounds` its derived modules may still add records. In `resting`
 * they add none unless what they read changes. From `sealed` on, its records are final.
 */
export type Phase = 'idle' | 'starting' | 'making' | 'rounds' | 'resting' | 'sealed';

/** An instance in one compiler. */
export interface Member {
  readonly peer: Peer;
  readonly plugin: { readonly name: string; readonly owner: string; canRecord: boolean };
}

/** One call of `recordsOf` or `allRecords`. */
export interface Read {
  readonly plugin: string;
  /** Whether a virtual module made it, so that it may lead to more modules. */
  readonly isInRound: boolean;
  /** The other compilers that it asks now. */
  sources(): Member[];
  /** Whether it would get the same answer now. */
  isCurrent(): boolean;
}

/**
 * What other compilers know of one compiler. It outlasts the compiler, since a host may close one
 * before it makes the next, and so it holds the compiler weakly.
 */
export class Peer {
  readonly name: string | undefined;
  /** The names of the compilers that it waits for. */
  readonly dependencies: readonly string[];
  phase: Phase = 'idle';
  /** Its records in this build, or else in the last. */
  publication: Publication | undefined;
  /** How its last build has failed: with `errors` in its modules, or by a `throw` that ended it. */
  failure: 'errors' | 'throw' | undefined;
  /** Whether it stores records at all. */
  isTracked = false;
  isWatching = false;
  isClosed = false;
  /** Whether a reader got only its base records, and so needs it to build again. */
  isWantedWhole = false;
  /** How many watch builds in a row, in any compiler, have led to this one by changing records. */
  chainLength = 0;
  /** The chain length of the watch build that it has been asked for, until that starts. */
  requestedChainLength: number | undefined;
  /** How many of its reads are waiting for other compilers. */
  waitingReads = 0;
  /** The instances whose records others have read, by their names in this compiler. */
  readonly ownersRead = new Set<string>();
  /** What it has read in this build, or else in the last. */
  reads: Read[] = [];
  /** The compilers that its virtual modules read, and that had errors when its last build ended. */
  knownFailures: ReadonlySet<Peer> = new Set();
  /** The compilers that it has waited for in vain in this build. */
  readonly givenUpOn = new Set<Peer>();
  /** The members of each instance that it has. */
  readonly groups: (() => Member[])[] = [];
  readonly grounding: Grounding = new Grounding(() =>
    (this.#sourcesOfRounds ?? this.others).map((it) => it.grounding),
  );
  readonly #compiler: WeakRef<HostCompiler>;
  /** Not known until a round has ended. */
  #sourcesOfRounds: Peer[] | undefined;

  constructor(compiler: HostCompiler) {
    this.#compiler = new WeakRef(compiler);
    this.name = compiler.options.name;
    this.dependencies = compiler.options.dependencies ?? [];
  }

  get compiler(): HostCompiler | undefined {
    return this.#compiler.deref();
  }

  get label(): string {
    return this.name === undefined ? 'a compiler with no name' : `the compiler "${this.name}"`;
  }

  get hasBuilt(): boolean {
    return this.publication !== undefined || this.failure !== undefined;
  }

  /** The compilers that share an instance with it. */
  get others(): Peer[] {
    const peers = this.groups.flatMap((members) => members().map(({ peer }) => peer));
    return [...new Set(peers)].filter((it) => it !== this);
  }

  /** The compilers that its virtual modules have read. */
  get sourcesOfRounds(): readonly Peer[] {
    return this.#sourcesOfRounds ?? [];
  }

  /** Whether it has dependent modules that a reset has put in doubt. */
  get isInDoubt(): boolean {
    return Boolean(this.publication?.dependents.data.size) && !this.grounding.isGrounded;
  }

  get hasOutdatedReads(): boolean {
    return !this.reads.every((read) => read.isCurrent());
  }

  /** Whether a compiler that its virtual modules read has got or lost errors since its last build. */
  get hasOtherFailures(): boolean {
    return this.sourcesOfRounds.some(
      (it) => (it.failure === 'errors') !== this.knownFailures.has(it),
    );
  }

  enter(phase: Phase): void {
    this.phase = phase;
    announceChange();
  }

  publish(publication: Publication, phase: Phase): void {
    this.publication = publication;
    if (this.failure === 'throw') this.failure = undefined;
    this.enter(phase);
  }

  /** Whether `next` has the records that others have read, and the same imports to dependent modules. */
  isSameToReaders(next: Publication): boolean {
    const { publication } = this;
    const isSame = (owner: string): boolean =>
      (['all', 'base'] as const).every(
        (it) => publication!.text(owner, it) === next.text(owner, it),
      );
    return (
      publication?.dependents.imports === next.dependents.imports &&
      [...this.ownersRead].every(isSame)
    );
  }

  /** To be called when its derived modules have run. Gives a hash of the base records that they read. */
  endRound(): string {
    const members = [...new Set(this.reads.flatMap((read) => read.sources()))];
    this.#sourcesOfRounds = [...new Set(members.map(({ peer }) => peer))];
    if (members.length === 0 || !this.publication?.dependents.data.size) return '';
    const texts = members.map(
      ({ peer, plugin }) => peer.publication?.text(plugin.owner, 'base') ?? '[]',
    );
    return digest(
      texts
        .filter((it) => it !== '[]')
        .sort()
        .join(),
    );
  }
}
