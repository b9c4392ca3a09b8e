import { realpathSync } from 'node:fs';
import { problem } from '../../core/helpers/errors';
import { Checker, type Failure } from '../testing/checks/checker';
import { Player } from '../testing/checks/compiler-player';
import { problemsOf } from '../testing/checks/problems';
import { CHECKS, KIT } from '../testing/options';
import { nameIn } from '../testing/workspace/files';
import type { Arguments } from './arguments';
import { copyProject } from './copy/copy';
import { mirrored, relocate, unmirrored, type Mirror } from './copy/mirror';
import type { OwnConfig } from './own-config';
import type { Checked, Report } from './report';
import { findTargets } from './targets';
import { COMMAND, type Toolbox } from './types';

const MOST_ERRORS = 3;

/** Checks the project in the working directory. Throws if that cannot be done. */
export async function checkProject(
  args: Arguments,
  toolbox: Toolbox,
  tell: (doing: string) => void,
): Promise<Report> {
  const folder = realpathSync(process.cwd());
  const targets = findTargets(args, toolbox);
  tell('copying the project');
  const { stage, mirror } = copyProject(
    folder,
    targets.map(({ file }) => file),
  );
  const forUser = (text: string): string => unmirrored(mirror, text);
  const [checkers, checked]: [Checker[], Checked[]] = [[], []];
  try {
    for (const { bundler, file } of targets) {
      const own: OwnConfig = {
        file: mirrored(mirror, file),
        mirror,
        env: args.env,
        mode: args.mode,
      };
      const env = {
        ...toolbox.conventions[bundler.name].variables,
        ...variablesFor(mirror, folder),
      };
      const checker = new Checker(new Player(bundler, stage, { own, env }, args.patience), {
        ...args,
        tell: (doing) => tell(`${bundler.name}: ${doing}`),
      });
      checkers.push(checker);
      await checker.run();
      const { failure, editCount: edits } = checker;
      const config = nameIn(folder, file);
      if (failure && (failure.driver === 'run' || failure.outcome.end === 'stuck')) {
        throw problem(COMMAND, forUser(whyNot(failure, `${config} on ${bundler.name}`)));
      }
      await checker.explainFailure();
      const checks = CHECKS.filter((it) => it !== 'bundlers-agree' && !args.skip.has(it));
      checked.push({ bundler: bundler.name, config, checks: failure ? ['build'] : checks, edits });
    }
    const problems = problemsOf(checkers).map((it) => ({ ...it, message: forUser(it.message) }));
    return { version: 1, verdict: problems.length > 0 ? 'problems' : 'sound', checked, problems };
  } finally {
    for (const { player } of checkers) await player.close();
    stage.workspace.remove();
  }
}

function variablesFor({ root, originals }: Mirror, folder: string): NodeJS.ProcessEnv {
  // Not the whole repository, which may hold the user's home and programs.
  const mirror = { root, originals: [...originals.slice(1), { written: folder, real: folder }] };
  const relocated = Object.entries(process.env).map(([name, value = '']) => [
    name,
    relocate(mirror, value),
  ]);
  // Or `git status` would write the index of the user's repository.
  return { ...Object.fromEntries(relocated), GIT_OPTIONAL_LOCKS: '0' };
}

function whyNot({ outcome: { end, errors } }: Failure, what: string): string {
  const more = errors.length > MOST_ERRORS ? [`There are ${errors.length} errors in all.`] : [];
  const details = [...errors.slice(0, MOST_ERRORS), ...more].join('\n\n').replace(`[${KIT}] `, '');
  if (end === 'stuck') return `A build of ${what} never ends. ${details}`;
  if (end === 'unloaded')
    return `The configuration ${what} could not be loaded. Mend this first:\n\n${details}`;
  return `The project does not build with ${what}. Mend this first:\n\n${details}`;
}
