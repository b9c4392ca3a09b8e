/** The builds that the command line asks to have checked, ready to be run in a copy of the project. */
import { packageOf } from '../../core/helpers/package-of';
import { pathOf } from '../../adapters/shared/own-files';
import { CompilerDriver } from '../testing/checks/compiler-driver';
import type { Driver } from '../testing/checks/driver';
import { isWithin, nameIn } from '../testing/workspace/files';
import type { Arguments } from './arguments';
import { conventions } from './bundlers/conventions';
import { copyProject, type Copy } from './copy/copy';
import { mirrored, relocate, type Mirror } from './copy/mirror';
import type { Target } from './find/target';
import { findTargets } from './find/targets';
import type { NetworkStandIn } from './network/stand-in';
import { CommandDriver } from './outside/command-driver';
import type { NotChecked } from './report';
import type { OwnConfig } from './types';

export interface Subject {
  readonly driver: Driver;
  /** The configuration file, or the command. */
  readonly name: string;
  /** The package of the framework that has made the configuration. */
  readonly framework?: string;
  readonly notChecked?: readonly NotChecked[];
}

const NOT_FROM_OUTSIDE: NotChecked[] = [
  { what: 'watch', why: 'A command does not tell when a watch build has ended.' },
  { what: 'blame', why: "A command's plugins cannot be left out, so a problem names no plugin." },
  { what: 'messages', why: "A command's warnings cannot be told from its other output." },
];

export function prepareSubjects(
  folder: string,
  args: Arguments,
  tell: (doing: string) => void,
  network: NetworkStandIn | undefined,
): { copy: Copy; subjects: Subject[] } {
  const { command, limits } = args;
  const targets = command ? [] : findTargets(args);
  tell('copying the project');
  const files = targets.map(({ file }) => file).filter((it) => !isPackaged(folder, it));
  const copy = copyProject(folder, files);
  const envWith = (more?: NodeJS.ProcessEnv): NodeJS.ProcessEnv => {
    const env = variablesFor(copy.mirror, folder, more);
    return network?.divert(env, copy.project.workspace.home) ?? env;
  };
  const subjects = targets.map((it) =>
    subjectOf(it, folder, copy, args, envWith(it.call?.variables)),
  );
  if (!command) return { copy, subjects };

  const words = command.map((it) => relocate(ownPartOf(copy.mirror, folder), it));
  const driver = new CommandDriver(words, copy.project, envWith(), limits);
  return { copy, subjects: [{ driver, name: command.join(' '), notChecked: NOT_FROM_OUTSIDE }] };
}

function subjectOf(
  target: Target,
  folder: string,
  copy: Copy,
  { limits }: Arguments,
  variables: NodeJS.ProcessEnv,
): Subject {
  const { bundler, file, framework, call } = target;
  const { mirror, project } = copy;
  const own: OwnConfig = {
    file: isPackaged(folder, file) ? file : mirrored(mirror, file),
    mirror,
    env: target.env,
    mode: target.mode,
    framework: framework?.package,
    args: call?.args ?? [],
  };
  const env = {
    ...conventions[bundler.name].variables,
    ...variables,
  };
  const config = { own, env, program: pathOf('check-process') };
  return {
    driver: new CompilerDriver(bundler, project, config, limits),
    name: framework && isPackaged(folder, file) ? framework.package : nameIn(folder, file),
    framework: framework?.package,
  };
}

/** Packages are not copied. The project itself may lie in one. */
function isPackaged(folder: string, file: string): boolean {
  return packageOf(isWithin(folder, file) ? file.slice(folder.length) : file) !== undefined;
}

/** A mirror of the project's folder alone. The whole repository may hold the user's home and programs. */
function ownPartOf({ root, originals }: Mirror, folder: string): Mirror {
  return { root, originals: [...originals.slice(1), { written: folder, real: folder }] };
}

function variablesFor(mirror: Mirror, folder: string, more?: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const relocated = Object.entries({ ...process.env, ...more }).map(([name, value = '']) => [
    name,
    relocate(ownPartOf(mirror, folder), value),
  ]);
  // Or `git status` would write the index of the user's repository.
  return { ...Object.fromEntries(relocated), GIT_OPTIONAL_LOCKS: '0' };
}
