import { differentAssets, differentDiagnostics, withoutHash, withSourceNames } from './differences';
import type { Difference, Labelled } from './differences';
import { disturbed, type Disturbance } from '../session/disturb';
import { inventEdits, undo } from './edits';
import type { Outcome } from '../session/output';
import { Session } from '../session/session';
import type { CheckOptions, KitBundler, Problem } from '../types';
import { Workspace } from '../workspace/workspace';

const HINTS: Record<Problem['check'], string> = {
  build: 'If only one bundler fails, look for a loader context member or a hook that it lacks.',
  repeatable:
    'The usual causes are a timestamp, a random value, or output in the order in which loaders ' +
    'finish. Leave the first two out, and sort.',
  'warm-cache':
    'The usual cause is findings kept in a field: loaders do not run for cached modules. Store ' +
    'them with the module, as this.record() does.',
  watch:
    'The usual causes are findings kept after their module was edited or dropped, and a file that ' +
    'is read but not added as a dependency. Derive output from the modules of each build.',
  'bundlers-agree':
    "The usual cause is output that takes in the bundler's name, version, hashes or module ids.",
};

export async function check(bundlers: KitBundler[], options: CheckOptions): Promise<Problem[]> {
  // One folder for every build, so that absolute paths in the output are no difference.
  const workspace = new Workspace(options.files);
  try {
    const checkers = bundlers.map((bundler) => new Checker(bundler, workspace, options));
    for (const checker of checkers) await checker.run();
    const [first, ...others] = checkers;
    for (const other of others) await other.compareWith(first!);
    return checkers.flatMap(({ problems }) => problems);
  } finally {
    workspace.remove();
  }
}

/** A build that ended without a result. */
class BuildFailure extends Error {}

/** The checks on one bundler. */
class Checker {
  readonly problems: Problem[] = [];
  /** The first clean build, if it was sound. */
  #reference: Outcome | undefined;
  /** What differs even between clean builds, and would fail every other check for that reason. */
  #unrepeatable = new Set<string>();

  constructor(
    private readonly bundler: KitBundler,
    private readonly workspace: Workspace,
    private readonly options: CheckOptions,
  ) {}

  async run(): Promise<void> {
    const { files, edits = inventEdits(files) } = this.options;
    const found: [Problem['check'], Difference][] = [];
    try {
      const reference = await this.#build({ order: 'ascending' });
      for (const error of reference.result.errors) this.#reportFailure(error);
      if (this.problems.length > 0) return;
      try {
        await this.#checkCaches(reference, edits, found);
      } finally {
        this.workspace.write(undo(files, edits));
      }
      // Last, so that a clock which moved on between any two builds has moved between these.
      const again = await this.#build({ order: 'descending' });
      const unrepeatable = compare(
        ['one clean build', reference.result],
        ['another', again.result],
      );
      for (const difference of unrepeatable) this.#report('repeatable', difference);
      this.#unrepeatable = new Set(unrepeatable.map(({ key }) => key));
      this.#reference = reference;
    } catch (error) {
      if (!(error instanceof BuildFailure)) throw error;
      this.#reportFailure(error.message);
    }

    const reported = new Set<string>();
    for (const [check, difference] of found) {
      if (this.#unrepeatable.has(difference.key)) continue;
      const isNew = reported.size < reported.add(`${check} ${difference.key}`).size;
      if (isNew) this.#report(check, difference);
    }
  }

  async compareWith(other: Checker): Promise<void> {
    const [ours, theirs] = [this.#reference, other.#reference];
    if (!ours || !theirs) return;
    const chunkFiles = [...ours.chunkFiles, ...theirs.chunkFiles].map(withoutHash);
    const exempt = new Set([...chunkFiles, ...this.#unrepeatable, ...other.#unrepeatable]);
    const differences = differentAssets(
      [other.bundler.name, withSourceNames(theirs)],
      [this.bundler.name, withSourceNames(ours)],
    ).filter(({ key }) => !exempt.has(key));
    if (differences.length === 0) return;

    // An asset that changes with the chunks, such as an archive of them, differs as they do.
    const marked = await this.#build({ order: 'ascending', marksChunks: true });
    const derived = differentAssets(['', ours.result], ['', marked.result]).map(({ key }) => key);
    for (const difference of differences) {
      if (!derived.includes(difference.key)) this.#report('bundlers-agree', difference);
    }
  }

  async #checkCaches(
    reference: Outcome,
    edits: NonNullable<CheckOptions['edits']>,
    found: [Problem['check'], Difference][],
  ): Promise<void> {
    const note = (check: Problem['check'], clean: Outcome, label: string, it: Outcome): void => {
      const differences = compare(['a clean build', clean.result], [label, it.result]);
      for (const difference of differences) found.push([check, difference]);
    };
    await this.#build({}, 'warm');
    note('warm-cache', reference, 'a warm cache', await this.#build({}, 'warm'));

    // From a cold cache, so that a fault of the warm cache does not show here again.
    let clean = reference;
    await this.#inSession({}, 'watch', async (session) => {
      await ended(session.build());
      for (const [index, edit] of edits.entries()) {
        const watched = await session.edit(() => this.workspace.write(edit)).catch(asBuildFailure);
        clean = await this.#build({});
        const label = `watch mode after edit ${index + 1} (${Object.keys(edit).join(', ')})`;
        note('watch', clean, label, watched);
      }
    });
    note('warm-cache', clean, 'a warm cache after the edits', await this.#build({}, 'watch'));
  }

  #build(how: Disturbance, cache?: string): Promise<Outcome> {
    return this.#inSession(how, cache, (session) => ended(session.build()));
  }

  async #inSession<Value>(
    how: Disturbance,
    cache: string | undefined,
    use: (session: Session) => Promise<Value>,
  ): Promise<Value> {
    const { bundler, workspace, options } = this;
    const session = await ended(
      Session.open({
        bundler,
        folder: workspace.folder,
        cacheFolder: cache && workspace.cacheFolder(`${bundler.name}-${cache}`),
        config: disturbed(options.config, options.files, how),
        timeout: options.timeout,
      }),
    );
    try {
      return await use(session);
    } finally {
      await ended(session.close());
    }
  }

  #reportFailure(text: string): void {
    this.#report('build', { key: '', excerpt: text });
  }

  #report(check: Problem['check'], { asset, excerpt }: Difference): void {
    const message = `${asset ? `"${asset}" differs. ` : ''}${excerpt}\n${HINTS[check]}`;
    this.problems.push({ check, bundler: this.bundler.name, ...(asset && { asset }), message });
  }
}

function compare(a: Labelled, b: Labelled): Difference[] {
  return [...differentAssets(a, b), ...differentDiagnostics(a, b)];
}

function ended<Value>(work: Promise<Value>): Promise<Value> {
  return work.catch(asBuildFailure);
}

function asBuildFailure(error: unknown): never {
  throw new BuildFailure(error instanceof Error ? error.message : String(error));
}
