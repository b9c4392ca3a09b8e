import type { BundlerName } from '../../core/bundler/types';
import type { Check, Problem } from '../testing/types';
import type { Paint } from './terminal';

/** What `--json` prints. Within a version, fields are only added. */
export interface Report {
  readonly version: 1;
  readonly verdict: 'sound' | 'problems' | 'not-checked';
  /** Each bundler, with its configuration file, the checks that ran and the edits in watch mode. */
  readonly checked: readonly Checked[];
  readonly problems: readonly Problem[];
  /** Why the project could not be checked. */
  readonly error?: string;
}

export interface Checked {
  readonly bundler: BundlerName;
  readonly config: string;
  readonly checks: readonly Check[];
  readonly edits: number;
}

export const EXIT_CODES = { sound: 0, problems: 1, 'not-checked': 2 };

export function toText({ checked, problems }: Report, paint: Paint): string {
  const blocks = problems.map(({ check, bundler, asset, plugin, message }) => {
    const heading = `${check} on ${bundler}${asset ? `: ${asset}` : ''}${plugin ? ` (${plugin})` : ''}`;
    return `${paint('red', `✗ ${heading}`)}\n${message.replace(/^(?=.)/gm, '  ')}\n`;
  });
  const done = checked.map(({ bundler, config, checks, edits }) => {
    const told = checks.map((it) => (it === 'watch' ? `watch (${counted(edits, 'edit')})` : it));
    return `Checked ${config} on ${bundler}: ${told.join(', ')}.`;
  });
  const verdict =
    problems.length > 0
      ? paint('bold', `${counted(problems.length, 'problem')}.`)
      : paint('green', '✓ No problems.');
  return [...blocks, ...done, verdict].join('\n');
}

function counted(count: number, thing: string): string {
  return `${count} ${thing}${count === 1 ? '' : 's'}`;
}
