/**
 * Answers `recordsOf` and `allRecords` for one instance, across the compilers that have it.
 *
 * Compilers run their derived modules in rounds. A read in round n gets the records that the other
 * compiler has started its own round n with, whenever that was. Round 0 starts from the records that
 * no derived module has brought in. So timing never changes an answer, and modules that import each
 * other through records cannot keep each other in a build.
 */
import { describe, problem } from '../helpers/errors';
import { suggest } from '../helpers/suggest';
import { compareText, ensure } from '../helpers/values';
import type { ModuleRecord } from '../records/types';
import type { Progress, Step } from './progress';
import type { CompilerRecord } from './types';
import { waitFor } from './waiting';

type Records = ModuleRecord<never>[];

/** The instance in one compiler. Other compilers keep it, so it must not lead to the compiler. */
export interface Member {
  readonly progress: Progress;
  /** Names the instance in that compiler's records. */
  readonly owner: string;
  /** Without a loader, a pitch or a worker it makes no records. */
  canRecord: boolean;
}

const coordinators = new WeakMap<object, Coordinator>();

export function coordinatorOf(instance: object, plugin: string): Coordinator {
  return ensure(coordinators, instance, () => new Coordinator(plugin));
}

export class Coordinator {
  #members: Member[] = [];
  /** For a compiler that `allRecords` has left out: the records that each reader got without it. */
  readonly #leftOut = new WeakMap<Member, Map<string, ReadonlySet<string>>>();

  constructor(private readonly plugin: string) {}

  /** The new compiler takes the place of a finished one that has its name, or that has none. */
  add(member: Member): void {
    const isReplaced = ({ progress: it }: Member): boolean =>
      [undefined, member.progress.name].includes(it.name) &&
      (it.isClosed || (it.starts > 0 && !it.isRunning && !it.isWatching));
    this.#members = [...this.#members.filter((it) => !isReplaced(it)), member];
    member.progress.groups.push(() => this.#members.map(({ progress }) => progress));
  }

  async recordsOf(self: Member, name: unknown): Promise<Records> {
    const reader = self.progress;
    if (typeof name !== 'string' || name === '')
      throw this.#refuse(`recordsOf() got ${describe(name)}. Pass the "name" of a configuration.`);
    const isNamed = ({ progress }: Member): boolean => progress.name === name;
    const answers = await this.#read(self, isNamed);
    const [member, twin] = this.#othersOf(self).filter(isNamed);
    const refuse = (cause: string): Error =>
      this.#refuse(`recordsOf("${name}") was called in ${reader.label}, but ${cause}`);
    if (twin) throw refuse('several compilers have that name. Give each its own "name".');
    if (!member) throw refuse(whyUnknown(name, this.#othersOf(self)));
    if (answers.has(member)) return answers.get(member)!;
    throw refuse(
      `${member.progress.label} waits for it through "dependencies". Remove that dependency, or call recordsOf() only in the compiler that runs later.`,
    );
  }

  async allRecords(self: Member, own: () => Records): Promise<CompilerRecord<never>[]> {
    const answers = (await this.#read(self, () => true)).set(self, own());
    for (const member of this.#othersOf(self).filter((it) => !answers.has(it))) {
      const given = new Set([...answers.values()].flat().map((it) => JSON.stringify(it)));
      ensure(this.#leftOut, member, () => new Map()).set(self.progress.label, given);
    }
    return [...new Set([...this.#members, self])]
      .sort((a, b) => compareText(a.progress.name ?? '', b.progress.name ?? ''))
      .flatMap((it) =>
        (answers.get(it) ?? []).map((record) => ({ compiler: it.progress.name, ...record })),
      );
  }

  /** For a build whose records are final: tells of each reader that has lacked some of them. */
  warningsFor(member: Member): Error[] {
    const { label } = member.progress;
    return [...(this.#leftOut.get(member) ?? [])].flatMap(([reader, given]) => {
      const records = JSON.parse(textOf(member, 'final')) as Records;
      const lacked = records.find((it) => !given.has(JSON.stringify(it)));
      if (!lacked) return [];
      return this.#refuse(
        `allRecords() in ${reader} lacks records of ${label}, such as one of ${lacked.resource}, because that compiler waits for it through "dependencies". Remove that dependency.`,
      );
    });
  }

  /** Gives the records of the wanted compilers that do not wait for the reader, and notes the answer. */
  async #read(self: Member, isWanted: (it: Member) => boolean): Promise<Map<Member, Records>> {
    const reader = self.progress;
    const { step } = reader;
    const wanted = (): Member[] =>
      this.#othersOf(self).filter((it) => isWanted(it) && !it.progress.dependsOn(reader));
    const recording = (): Member[] => wanted().filter(({ canRecord }) => canRecord);
    const sources = (): Progress[] => recording().map(({ progress }) => progress);

    const isAwaited = (it: Progress): boolean =>
      it.isTracked && (it.isRunning ? !it.at(step) : reader.awaitsStartOf(it));
    await waitFor(reader, this.plugin, () => sources().filter(isAwaited));

    const answer = (): string =>
      recording()
        .filter(({ progress }) => progress.starts > 0)
        .map((it) => `${it.progress.name} ${hasFailed(it.progress, step)} ${textOf(it, step)}`)
        .join();
    const given = answer();
    reader.reads.push({ plugin: this.plugin, sources, isCurrent: () => answer() === given });

    for (const source of sources()) {
      const fault = faultOf(source, reader, step);
      if (fault) throw cannotRead(this.plugin, reader, source, fault);
      reader.noteReadOf(source);
      if (source.starts > 0) continue;
      const notice = `In ${reader.label}, the plugin lacks the records of ${source.label}, which has not started. Another build will follow when it has built.`;
      reader.compiler!.getInfrastructureLogger(this.plugin).info(notice);
    }
    return new Map(wanted().map((it) => [it, JSON.parse(textOf(it, step))]));
  }

  /** A compiler that was closed before its first build will never have an answer. */
  #othersOf(self: Member): Member[] {
    const isDiscarded = ({ isClosed, starts }: Progress): boolean => isClosed && starts === 0;
    return this.#members.filter((it) => it !== self && !isDiscarded(it.progress));
  }

  #refuse(detail: string): Error {
    return problem(this.plugin, detail);
  }
}

export const HAS_FAILED = 'that compiler has failed. Fix its errors first.';

export function cannotRead(plugin: string, reader: Progress, source: Progress, why: string): Error {
  // A bundler may list the reader's errors first, and they must not hide the cause.
  const { firstError } = why === HAS_FAILED ? source : {};
  const cause = firstError ? `In ${source.label}: ${firstError.trim()}\n` : '';
  return problem(
    plugin,
    `${cause}The records of ${source.label} cannot be read from ${reader.label}, because ${why}`,
  );
}

function textOf({ progress, owner, canRecord }: Member, step: Step): string {
  return (canRecord && progress.at(step)?.records.textOf(owner)) || '[]';
}

/**
 * Errors in a compiler's modules do not fail a read in a round, or two compilers that read each
 * other would keep each other failing. They fail the reader's build at its end.
 */
function hasFailed({ failure }: Progress, step: Step): boolean {
  return failure === 'throw' || (failure === 'errors' && step === 'final');
}

function faultOf(source: Progress, reader: Progress, step: Step): string | undefined {
  if (!source.isTracked) return 'it stores no records. Give each configuration a "name".';
  return reader.givenUpOn.get(source) ?? (hasFailed(source, step) ? HAS_FAILED : undefined);
}

function whyUnknown(name: string, others: readonly Member[]): string {
  const names = others.flatMap(({ progress }) => progress.name ?? []);
  return (
    `no compiler of that name has this instance. ${names.length > 0 ? `${suggest(name, names)} ` : ''}` +
    'Give that configuration the "name", and put the same instance in its "plugins". If a host makes ' +
    'that compiler only after this one has ended, only that compiler can read this one.'
  );
}
