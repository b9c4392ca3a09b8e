import { isUtf8 } from 'node:buffer';
import { changesOf } from '../edits/changes';
import { SCRIPT, STYLESHEET } from '../edits/reword';
import type { Difference } from './differences';
import { wordsThatDiffer } from './excerpt';
import type { Evidence } from './shrink';

const HINTS = {
  order: 'output that follows the order in which loaders finish. Sort it.',
  clock:
    'a timestamp, a random value, or a counter that depends on the order of the modules. Leave it out.',
  archive: 'the time that an archive stores with each of its files. Give the files a fixed time.',
  race: 'two compilers that write the same file, so that the last to finish wins. Give each its own file.',
  start:
    "a setting that is not part of the cache's key. Put a variable's value into the cache's " +
    '"version", and a file into its "buildDependencies". A Ploadin can return either from cacheKey().',
  lost:
    'findings kept in a field or a variable: loaders do not run for cached modules. Store them ' +
    'with the module, as this.record() does.',
  kept: 'findings kept after their module was edited or dropped. Make the output from the modules of each build.',
  unwatched:
    'a file or a folder that is read but not added as a dependency, or read only once. Add it, ' +
    'and read it in each build.',
  stale:
    'a result that is kept from an earlier build. Make the output from the modules of each build.',
  fails:
    'a plugin that assumes a first build, in which every loader runs and no hook has been called yet.',
  bundlers: "output that contains the bundler's name, version, hashes or module ids.",
};

type Situation = keyof typeof HINTS | undefined;

/** What zip and gzip files start with. */
const ARCHIVES = ['504b0304', '1f8b08'];

/** The usual cause of a difference like this one, if the difference points to one. */
export function hintFor(evidence: Evidence): string | undefined {
  const situation = situationOf(evidence);
  return situation && `The usual cause is ${HINTS[situation]}`;
}

function isText({ expected, actual }: Difference): boolean {
  return [expected, actual].every((it) => !it || isUtf8(it.bytes));
}

function whyNotRepeatable(difference: Difference): Situation {
  const { expected, actual } = difference;
  if (expected?.isContested) return 'race';
  if (!expected || !actual) return undefined;
  if (!isText(difference)) {
    const start = expected.bytes.toString('hex', 0, 4);
    const isAlike = expected.bytes.length === actual.bytes.length;
    return isAlike && ARCHIVES.some((it) => start.startsWith(it)) ? 'archive' : undefined;
  }
  const { lost, extra } = wordsThatDiffer(difference);
  if (lost.length + extra.length === 0) return difference.follows ? 'clock' : 'order';
  const hasNumber = (words: string[]): boolean => words.some((it) => /\d/.test(it));
  return hasNumber(lost) && hasNumber(extra) ? 'clock' : undefined;
}

function situationOf({ trial: { check, step }, pair, difference }: Evidence): Situation {
  if (check === 'bundlers-agree') return 'bundlers';
  if (check === 'repeatable') return whyNotRepeatable(difference);
  const { messages, follows } = difference;
  const { lost, extra } = wordsThatDiffer(difference);
  if (!messages && !follows && isText(difference) && lost.length + extra.length === 0)
    return 'order';

  const excess = messages ? pair.actual[messages].length - pair.expected[messages].length : 0;
  if (messages === 'errors' && excess > 0 && pair.expected.errors.length === 0) return 'fails';
  if (!step) return 'lost';
  if (changesOf(step).every((it) => it.isReadAtStart)) return 'start';
  const isData = ({ file, isToData }: { file: string; isToData?: boolean }): boolean =>
    isToData ?? !(SCRIPT.test(file) || STYLESHEET.test(file));
  if (changesOf(step).every((it) => isData(it) && !it.isWatchedDeletion)) return 'unwatched';
  if (excess < 0 || (!messages && extra.length === 0)) return 'lost';
  return lost.length === 0 ? 'kept' : 'stale';
}
