import type { Note } from '../types';
import { assetName, isFromLoader, type Pair } from './differences';
import { exampleOfExcess } from './excerpt';
import { isRenamed } from './significance';
import type { Trial } from './trials';

const SHOWN_LINES = 4;

/** What differs in two builds but ships nothing wrong, by its kind. */
export function notesOn(trial: Trial, pair: Pair): [kind: string, Omit<Note, 'bundler'>][] {
  const { check, labels } = trial;
  const { expected, actual } = pair;
  if (check === 'bundlers-agree' || expected.errors.length + actual.errors.length > 0) return [];
  const notes: ReturnType<typeof notesOn> = [];

  const [a, b] = [expected.warnings.filter(isFromLoader), actual.warnings.filter(isFromLoader)];
  if (a.length !== b.length) {
    const example = exampleOfExcess(a, b);
    const lines = [
      `There are warnings of loaders: ${a.length} in ${labels[0]}, ${b.length} in ${labels[1]}.`,
      'A bundler does not repeat every warning of a cached module. One of them:',
      // Without the loaders in front of the module's path.
      ...example.replace(/^\S*!/, '').trim().split('\n').slice(0, SHOWN_LINES),
    ];
    notes.push(['warnings', { check, message: lines.join('\n') }]);
  }

  const differences = check === 'watch' ? [] : trial.compare(pair);
  const renamed = differences.every((it) => it.follows) && differences.find(isRenamed);
  if (renamed) {
    const message =
      `"${assetName(renamed)}" has the same code in ${labels[0]} and in ${labels[1]}, but another ` +
      'hash in its name. Visitors then download it again without need.';
    notes.push(['hash', { check, message }]);
  }
  return notes;
}
