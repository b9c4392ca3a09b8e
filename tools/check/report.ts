import type { BundlerName } from '../../core/bundler/types';
import type { From } from '../testing/checks/problems';
import type { Check, Note, Problem } from '../testing/types';
import type { Paint } from './terminal';

/** A build that is checked from outside has `command` in place of a bundler's name. */
type Builder = BundlerName | 'command';

export type ReportedProblem = From<Problem, Builder>;

/** What `--json` prints. Within a version, fields are only added. */
export interface Report {
  readonly version: 1;
  readonly verdict: 'sound' | 'problems' | 'not-checked';
  /** Each build whose checks have ended. */
  readonly checked: readonly Checked[];
  readonly problems: readonly ReportedProblem[];
  readonly notes: readonly From<Note, Builder>[];
  /** Why the project could not be checked. */
  readonly error?: string;
  /** Set if a signal has ended the check before its end. */
  readonly interrupted?: true;
}

export interface Checked {
  readonly bundler: Builder;
  /** The configuration file, the package that has it, or the command. */
  readonly config: string;
  readonly checks: readonly Check[];
  readonly edits: number;
  readonly framework?: string;
  readonly notChecked?: readonly NotChecked[];
}

export interface NotChecked {
  readonly what: string;
  readonly why: string;
}

export const EXIT_CODES = { sound: 0, problems: 1, 'not-checked': 2 };

/** What is known when a signal ends the check. No problem so far does not make a project sound. */
export function interrupted(report: Report): Report {
  if (report.problems.length > 0) return { ...report, interrupted: true };
  const error = 'The check was interrupted before it had found a problem.';
  return { ...report, verdict: 'not-checked', error, interrupted: true };
}

export function toText(report: Report, paint: Paint): string {
  const { checked, problems, notes } = report;
  const count = counted(problems.length, 'problem');
  const verdict = report.interrupted
    ? paint('bold', `Interrupted, with ${count} so far.`)
    : problems.length > 0
      ? paint('bold', `${count}.`)
      : paint('green', '✓ No problems.');
  return [
    ...problems.map((it) => problemToText(it, paint)),
    ...notes.map((it) => block(`Note on ${placeOf(it)}`, it.message)),
    ...checked.flatMap(checkedToLines),
    verdict,
  ].join('\n');
}

export function problemToText(problem: ReportedProblem, paint: Paint): string {
  const { asset, plugin, message } = problem;
  const heading = `${placeOf(problem)}${asset ? `: ${asset}` : ''}${plugin ? ` (${plugin})` : ''}`;
  return block(paint('red', `✗ ${heading}`), message);
}

function placeOf({ check, bundler }: From<Note, Builder>): string {
  return bundler === 'command' ? check : `${check} on ${bundler}`;
}

function block(heading: string, message: string): string {
  return `${heading}\n${message.replace(/^(?=.)/gm, '  ')}\n`;
}

function checkedToLines({ bundler, config, checks, edits, notChecked = [] }: Checked): string[] {
  const editing = checks.includes('watch') ? 'watch' : bundler === 'command' && 'warm-cache';
  const told = checks.map((it) => (it === editing ? `${it} (${counted(edits, 'edit')})` : it));
  const what = bundler === 'command' ? `"${config}" from outside` : `${config} on ${bundler}`;
  return [
    `Checked ${what}: ${told.join(', ')}.`,
    ...notChecked.map((it) => `Not checked: ${it.what}. ${it.why}`),
  ];
}

function counted(count: number, thing: string): string {
  return `${count} ${thing}${count === 1 ? '' : 's'}`;
}
