import { realpathSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { problem } from '../../core/helpers/errors';
import { Checker, type Failure } from '../testing/checks/checker';
import { resultOf } from '../testing/checks/problems';
import { CHECKS, KIT } from '../testing/options';
import type { Arguments } from './arguments';
import { forUser } from './copy/messages';
import { NetworkStandIn } from './network/stand-in';
import type { Checked, Report, ReportedProblem } from './report';
import { prepareSubjects, type Subject } from './subjects';
import { COMMAND } from './types';

const MOST_ERRORS = 3;

export interface Listener {
  onStep(doing: string): void;
  /** Hears of a problem before its plugin is known. */
  onConfirmed(problem: ReportedProblem): void;
}

/** One check of the project in the working directory. */
export class ProjectCheck {
  readonly #checkers: Checker[] = [];
  readonly #checked: Checked[] = [];
  #network: NetworkStandIn | undefined;
  #forUser = (text: string): string => text;

  constructor(private readonly listener: Listener) {}

  /** What is known so far. */
  get report(): Report {
    const found = resultOf<ReportedProblem['bundler']>(this.#checkers);
    const [problems, notes] = [found.problems, found.notes].map((all) =>
      all.map((it) => ({ ...it, message: this.#forUser(it.message) })),
    );
    const verdict = problems!.length > 0 ? 'problems' : 'sound';
    return { version: 1, verdict, checked: this.#checked, problems: problems!, notes: notes! };
  }

  /** Throws if the project cannot be checked. */
  async run(args: Arguments): Promise<void> {
    const folder = realpathSync(process.cwd());
    if (!args.allowsNetwork) this.#network = await new NetworkStandIn().start();
    const { copy, subjects } = prepareSubjects(folder, args, this.listener.onStep, this.#network);
    this.#forUser = (text) => forUser(copy.mirror, folder, text);
    try {
      for (const subject of subjects) await this.#check(subject, args);
    } finally {
      for (const { driver } of subjects) await driver.close();
      // The verdict does not wait for this. What it leaves is erased at exit.
      rm(copy.project.workspace.home, { recursive: true, force: true }).catch(() => {});
    }
  }

  async #check(subject: Subject, args: Arguments): Promise<void> {
    const { driver, name, framework } = subject;
    const { onStep, onConfirmed } = this.listener;
    const bundler = driver.name as ReportedProblem['bundler'];
    const skip = new Set([...args.skip, 'bundlers-agree' as const]);
    if (!driver.watch) skip.add('watch');
    const checker = new Checker(driver, {
      ignores: args.ignores,
      skip,
      tell: (doing) => onStep(args.command ? doing : `${bundler}: ${doing}`),
      // The problem that is under investigation is the last in the report.
      onConfirmed: () => onConfirmed(this.report.problems.at(-1)!),
    });
    this.#checkers.push(checker);
    await checker.run();

    const { failure, editCount: edits } = checker;
    const ofNetwork = this.#network?.takeNotChecked() ?? [];
    if (failure && (failure.how === 'run' || failure.outcome.end === 'stuck')) {
      const what = args.command ? `"${name}"` : `${name} on ${bundler}`;
      // The error tells of this failure, which is no problem of a plugin.
      this.#checkers.pop();
      const parts = [whyNot(failure, what), ...ofNetwork.map(({ why }) => why)];
      throw problem(COMMAND, this.#forUser(parts.join('\n\n')));
    }
    await checker.explainFailure();
    const isCutShort = failure && failure.outcome.end !== 'unsettled';
    const checks = isCutShort ? (['build'] as const) : CHECKS.filter((it) => !skip.has(it));
    const notChecked = [...(subject.notChecked ?? []), ...ofNetwork];
    const more = { ...(framework && { framework }), ...(notChecked.length > 0 && { notChecked }) };
    this.#checked.push({ bundler, config: name, checks, edits, ...more });
  }
}

function whyNot({ outcome: { end, errors } }: Failure, what: string): string {
  const more = errors.length > MOST_ERRORS ? [`There are ${errors.length} errors in all.`] : [];
  const details = [...errors.slice(0, MOST_ERRORS), ...more].join('\n\n').replace(`[${KIT}] `, '');
  if (end === 'stuck') return `A build of ${what} never ends. ${details}`;
  if (end === 'unloaded')
    return `The configuration ${what} could not be loaded. Fix this first:\n\n${details}`;
  return `The project does not build with ${what}. Fix this first:\n\n${details}`;
}
