import { describeStep, listOf } from '../edits/changes';
import type { Problem } from '../types';
import type { Checker, Failure } from './checker';
import { assetName } from './differences';
import { excerptOf } from './excerpt';
import { hintFor } from './hints';
import type { Finding } from './investigate';

type Told = Omit<Problem, 'bundler'>;

/** Puts what was found into words. */
export function problemsOf(checkers: readonly Checker[]): Problem[] {
  const anyBuilds = checkers.some(({ failure }) => !failure);
  return checkers.flatMap(({ player, failure, findings }) => {
    const { folder } = player.stage.workspace;
    const told = [
      ...(failure ? [tellFailure(failure, anyBuilds)] : []),
      ...findings.map(tellFinding),
    ];
    return told.map(({ check, message, ...rest }) => ({
      check,
      bundler: player.bundler.name,
      ...rest,
      // That folder will be gone by the time that this is read.
      message: message.replaceAll(folder, '.'),
    }));
  });
}

function tellFailure({ outcome, driver, plugin }: Failure, anotherBuilds: boolean): Told {
  const [first, ...more] = outcome.errors;
  const hint =
    'As only one bundler fails, look for a loader context member or a hook that it lacks.';
  const lines = [
    driver === 'watch' && 'A single run succeeds, but the first build in watch mode does not.',
    first,
    more.length > 0 && `There are ${more.length + 1} errors in all.`,
    plugin && `It builds without the plugin ${plugin}.`,
    anotherBuilds && outcome.end !== 'stuck' && hint,
  ];
  return { check: 'build', ...(plugin && { plugin }), message: lines.filter(Boolean).join('\n') };
}

function tellFinding(finding: Finding): Told {
  const { trial, pair, difference, suspect, alsoFails } = finding;
  const asset = assetName(difference);
  const edit = trial.step && describeStep(trial.step);
  const byKey = new Map(
    finding.others.map((it) => [it.key, assetName(it) ?? `the ${it.messages}`]),
  );
  byKey.delete(difference.key);
  const isOneOfMany = pair.expected.plugins.filter(({ name }) => name === suspect?.name).length > 1;
  const lines = [
    edit && `What was done: ${edit}.`,
    (asset ? `"${asset}" differs. ` : '') + excerptOf(difference, pair, trial.labels),
    byKey.size > 0 && `It also shows in ${listOf([...byKey.values()])}.`,
    alsoFails.length > 0 && `It also fails the ${alsoFails.join(' and ')} check.`,
    suspect &&
      `The problem goes without the plugin ${suspect.name}${isOneOfMany ? ` at ${suspect.plugin.place}` : ''}.`,
    hintFor(finding),
  ];
  return {
    check: trial.check,
    ...(asset && { asset }),
    ...(suspect && { plugin: suspect.name }),
    ...(edit && { edit }),
    ...(alsoFails.length > 0 && { alsoFails }),
    message: lines.filter(Boolean).join('\n'),
  };
}
