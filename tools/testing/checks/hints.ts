import { changesOf } from '../edits/changes';
import { SCRIPT, STYLESHEET } from '../edits/reword';
import { wordsThatDiffer } from './excerpt';
import type { Evidence } from './shrink';

const HINTS = {
  order: 'output in the order in which loaders finish. Sort it.',
  clock: 'a timestamp, a random value, or a count in the order of the modules. Leave it out.',
  lost:
    'findings kept in a field or a variable: loaders do not run for cached modules. Store them ' +
    'with the module, as this.record() does.',
  kept: 'findings kept after their module was edited or dropped. Derive output from the modules of each build.',
  unwatched:
    'a file or a folder that is read but not added as a dependency, or read only once. Add it, ' +
    'and read it in each build.',
  stale:
    'a result that is kept from an earlier build. Derive output from the modules of each build.',
  fails:
    'a plugin that counts on a first build, in which every loader runs and no hook was called yet.',
  bundlers: "output that takes in the bundler's name, version, hashes or module ids.",
};

/** The usual cause of a difference like this one. */
export function hintFor(evidence: Evidence): string {
  return `The usual cause is ${HINTS[situationOf(evidence)]}`;
}

function situationOf({ trial: { check, step }, pair, difference }: Evidence): keyof typeof HINTS {
  if (check === 'bundlers-agree') return 'bundlers';
  const { messages } = difference;
  const { lost, extra } = wordsThatDiffer(difference);
  const isReordered = !messages && !difference.follows && lost.length + extra.length === 0;
  if (check === 'repeatable') return isReordered ? 'order' : 'clock';
  if (isReordered) return 'order';

  const excess = messages ? pair.actual[messages].length - pair.expected[messages].length : 0;
  if (messages === 'errors' && excess > 0 && pair.expected.errors.length === 0) return 'fails';
  if (!step) return 'lost';
  const isData = ({ file, isToData }: { file: string; isToData?: boolean }): boolean =>
    isToData ?? !(SCRIPT.test(file) || STYLESHEET.test(file));
  if (changesOf(step).every(isData)) return 'unwatched';
  if (excess < 0 || (!messages && extra.length === 0)) return 'lost';
  return lost.length === 0 ? 'kept' : 'stale';
}
