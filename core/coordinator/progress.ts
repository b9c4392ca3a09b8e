import type { NativeCompiler } from '../bundler/native';
import { reachable } from '../helpers/values';
import type { Snapshot } from './snapshot';

/** Where a build is: at a round of a pass, or past all of them. */
export type Step = readonly [pass: number, round: number] | 'final';

/** What a compiler starts a round with. */
export interface Round {
  readonly records: Snapshot;
  /** Whether those differ from the records of the round before. */
  readonly hasChanged: boolean;
  /** The compilers that it has read so far. */
  readonly sources: readonly Progress[];
}

/** Something that a build has learnt from other compilers. */
export interface Read {
  readonly plugin: string;
  sources(): readonly Progress[];
  /** Whether it would get the same answer now. */
  isCurrent(): boolean;
}

/**
 * What other compilers know of one compiler: its running build, or else its last. A host may close
 * one compiler before it makes the next, so this outlasts the compiler and does not keep it alive.
 */
export class Progress {
  readonly name: string | undefined;
  /** The names of the compilers that it waits for. */
  readonly dependencies: readonly string[];
  /** For each of its instances, gives the compilers that have it. */
  readonly groups: (() => Progress[])[] = [];
  /** Whether it stores records at all. */
  isTracked = false;
  isRunning = false;
  isWatching = false;
  isClosed = false;
  /** How many builds it has begun. */
  starts = 0;
  /** Its build has `errors` in its modules, or a `throw` has ended it. */
  failure: 'errors' | 'throw' | undefined;
  /** The first of those errors. */
  firstError: string | undefined;
  reads: Read[] = [];
  /** The compilers that it has waited for in vain in this build, each with the cause and the remedy. */
  readonly givenUpOn = new Map<Progress, string>();
  /** The compilers that its derived modules have read in this build. */
  readonly sources = new Set<Progress>();
  /** How many builds each compiler of its group had begun when its own build began. */
  #startsBefore = new WeakMap<Progress, number>();
  /** The last build that it has needed of each compiler that began after it: in this run, and in earlier ones. */
  readonly #needed = new Map<Progress, number>();
  readonly #neededEarlier = new WeakMap<Progress, number>();
  readonly #compiler: WeakRef<NativeCompiler>;
  /** `end` stands for all the rounds that other compilers go through after a pass has ended. */
  #passes: { readonly rounds: Round[]; end?: Round }[] = [];
  #final: Round | undefined;

  constructor(compiler: NativeCompiler) {
    this.#compiler = new WeakRef(compiler);
    this.name = compiler.options.name;
    this.dependencies = compiler.options.dependencies ?? [];
  }

  get compiler(): NativeCompiler | undefined {
    return this.#compiler.deref();
  }

  get label(): string {
    return this.name === undefined ? 'a compiler with no name' : `the compiler "${this.name}"`;
  }

  /** Itself, and the compilers that instances connect it with, directly or not. */
  get group(): Progress[] {
    return [...reachable<Progress>([this], ({ groups }) => groups.flatMap((list) => list()))];
  }

  get step(): Step {
    const pass = this.#passes.at(-1);
    return this.#final || !pass ? 'final' : [this.#passes.length - 1, pass.rounds.length - 1];
  }

  /** Gives `undefined` until the build has come that far. One that has no rounds has only its final records. */
  at(step: Step): Round | undefined {
    const pass = step !== 'final' && this.#passes[step[0]];
    return pass ? (pass.rounds[step[1]] ?? pass.end) : this.#final;
  }

  /** Whether it waits for another compiler through `dependencies`. */
  dependsOn(other: Progress): boolean {
    const { group } = this;
    const awaitedBy = ({ dependencies }: Progress): Progress[] =>
      group.filter(({ name }) => dependencies.includes(name!));
    return other !== this && reachable<Progress>([this], awaitedBy).has(other);
  }

  /**
   * Only a single run waits for a start. A compiler that began after the reader in one run is taken
   * to do so in the next, or that run would get old records.
   */
  awaitsStartOf(source: Progress): boolean {
    const isDue = source.starts <= (this.#neededEarlier.get(source) ?? 0);
    return isDue && !this.isWatching && !source.isClosed;
  }

  noteReadOf(source: Progress): void {
    if (!this.#final) this.sources.add(source);
    if (!source.isWatching && source.starts > (this.#startsBefore.get(source) ?? 0))
      this.#needed.set(source, source.starts);
  }

  giveUpOn(source: Progress, why: string): void {
    this.givenUpOn.set(source, why);
    this.#needed.set(source, source.starts + Number(!source.isRunning));
  }

  start(isWatching: boolean): void {
    Object.assign(this, { isWatching, isRunning: true, isClosed: false, reads: [] });
    this.starts++;
    this.#startsBefore = new WeakMap(this.group.map((it) => [it, it.starts]));
    for (const [source, build] of this.#needed) this.#neededEarlier.set(source, build);
    for (const each of [this.#needed, this.givenUpOn, this.sources]) each.clear();
    this.#passes = [];
    this.#final = this.failure = this.firstError = undefined;
  }

  beginRound(pass: number, records: Snapshot, hasChanged: boolean): void {
    const round = { records, hasChanged, sources: [...this.sources] };
    (this.#passes[pass] ??= { rounds: [] }).rounds.push(round);
  }

  endPass(): void {
    const pass = this.#passes.at(-1)!;
    pass.end = unchanging(pass.rounds.at(-1)!.records);
  }

  seal(records: Snapshot, firstError: string | undefined): void {
    this.#final = unchanging(records);
    this.firstError = firstError;
    this.failure = firstError === undefined ? undefined : 'errors';
  }
}

function unchanging(records: Snapshot): Round {
  return { records, hasChanged: false, sources: [] };
}
