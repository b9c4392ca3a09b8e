import { changesOf, describeStep, listOf } from '../edits/changes';
import type { Note, Problem } from '../types';
import type { Checker, Failure } from './checker';
import { assetName } from './differences';
import { excerptOf } from './excerpt';
import { hintFor } from './hints';
import type { Finding } from './investigate';

type Told = Omit<Problem, 'bundler'>;

/** A problem or a note, with the name of what has built. */
export type From<Item, Name> = Omit<Item, 'bundler'> & { bundler: Name };

/** Puts what was found into words. `Name` is the type of the drivers' names. */
export function resultOf<Name extends string>(
  checkers: readonly Checker[],
): { problems: From<Problem, Name>[]; notes: From<Note, Name>[] } {
  const anyBuilds = checkers.some(({ failure }) => !failure);
  const signed = <Item extends Told>({ driver }: Checker, items: Item[]) =>
    items.map((item) => ({
      ...{ check: item.check, bundler: driver.name as Name },
      ...item,
      // That folder will be gone by the time that this is read.
      message: item.message.replaceAll(driver.project.workspace.folder, '.'),
    }));
  return {
    problems: checkers.flatMap((it) =>
      signed(it, [
        ...(it.failure ? [tellFailure(it.failure, anyBuilds)] : []),
        ...it.findings.map(tellFinding),
      ]),
    ),
    notes: checkers.flatMap((it) => signed(it, [...it.notes.values()])),
  };
}

function tellFailure({ outcome, how, plugin }: Failure, anotherBuilds: boolean): Told {
  const [first, ...more] = outcome.errors;
  const isUnsettled = outcome.end === 'unsettled';
  const hint =
    'As only one bundler fails, look for a loader context member or a hook that it lacks.';
  const lines = [
    how === 'watch' &&
      !isUnsettled &&
      'A single run succeeds, but the first build in watch mode does not.',
    first,
    more.length > 0 && `There are ${more.length + 1} errors in all.`,
    plugin && `It ${isUnsettled ? 'settles' : 'builds'} without the plugin ${plugin}.`,
    anotherBuilds && outcome.end !== 'stuck' && !isUnsettled && hint,
  ];
  const check = isUnsettled ? 'watch' : 'build';
  return { check, ...(plugin && { plugin }), message: lines.filter(Boolean).join('\n') };
}

function tellFinding(finding: Finding): Told {
  const { trial, pair, difference, cause, alsoFails } = finding;
  const asset = assetName(difference);
  const edit = trial.step && describeStep(trial.step);
  const [change, ...moreChanges] = trial.step ? changesOf(trial.step) : [];
  const reader = moreChanges.every((it) => it.reader === change!.reader) && change?.reader;
  const byKey = new Map(
    finding.others.map((it) => [it.key, assetName(it) ?? `the ${it.messages}`]),
  );
  byKey.delete(difference.key);
  const isOneOfMany = pair.expected.plugins.filter(({ name }) => name === cause?.name).length > 1;
  const named = `${cause?.name}${isOneOfMany ? ` at ${cause?.plugin.place}` : ''}`;
  const lines = [
    edit && `What was done: ${edit}.`,
    (asset ? `"${asset}" differs. ` : '') + excerptOf(difference, pair, trial.labels),
    byKey.size > 0 && `It also shows in ${listOf([...byKey.values()])}.`,
    alsoFails.length > 0 && `It also fails the ${alsoFails.join(' and ')} check.`,
    reader && `The reader is ${reader}, which has not declared what it reads.`,
    cause?.wasMadeStateful
      ? `The problem disappears if the plugin ${named} has the setting "stateful: true". Pass that to fromRollup() or fromUnplugin().`
      : cause && `The problem disappears without the plugin ${named}.`,
    !cause?.wasMadeStateful && hintFor(finding),
  ];
  return {
    check: trial.check,
    ...(asset && { asset }),
    ...(cause && { plugin: cause.name }),
    ...(reader && { reader }),
    ...(edit && { edit }),
    ...(alsoFails.length > 0 && { alsoFails }),
    message: lines.filter(Boolean).join('\n'),
  };
}
