import { spawnSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { lazy } from '../../../core/helpers/lazy';
import type { Driver, Variant } from '../../testing/checks/driver';
import type { ProjectFiles } from '../../testing/checks/project-files';
import { isInCache, WrittenFiles } from '../../testing/checks/written';
import { variablesOf, type State } from '../../testing/edits/changes';
import { failed, type Outcome } from '../../testing/session/outcome';
import type { TimeLimits } from '../../testing/session/plan';
import { optionsFor, ProcessGroup } from '../../testing/session/process-group';
import { LONGEST_TIMER_MS } from '../../testing/session/session';
import { nameIn } from '../../testing/workspace/files';
import { upwardsFrom } from '../../testing/workspace/temporary';
import { readManifest } from '../find/build-script';
import { inputsOf, observing } from './inputs';
import { readOutput } from './output';
import { SEALED_FRAMEWORKS } from './sealed-frameworks';

/** It finds a command on Windows as a shell does, and passes its arguments on as they are. */
const crossSpawn = lazy<typeof import('cross-spawn')>('cross-spawn');

/** Builds a project by running a command in its copy. The caches are those that the command keeps. */
export class CommandDriver implements Driver {
  readonly name = 'command';
  readonly #env: NodeJS.ProcessEnv;

  constructor(
    private readonly command: readonly string[],
    readonly project: ProjectFiles,
    env: NodeJS.ProcessEnv,
    private readonly limits: TimeLimits,
  ) {
    const { folder, home } = project.workspace;
    const key = Object.keys(env).find((it) => it.toUpperCase() === 'PATH') ?? 'PATH';
    const programs = upwardsFrom(folder).map((it) => join(it, 'node_modules', '.bin'));
    const scripts = [command.join(' '), readManifest().scripts?.build].join('\n');
    this.#env = {
      ...Object.assign({}, ...SEALED_FRAMEWORKS.map((it) => it.variables?.(folder, scripts))),
      ...env,
      [key]: [...programs, env[key]].join(delimiter),
      npm_config_logs_dir: join(home, 'logs'),
      npm_config_update_notifier: 'false',
    };
  }

  clean(state: State, _driver: unknown, variant?: Variant): Promise<Outcome> {
    return this.cold(state, variant);
  }

  cold(state: State, variant: Variant = {}): Promise<Outcome> {
    this.project.tidy();
    this.project.set(state);
    return this.#run(state, variant);
  }

  warm(state: State, variant: Variant = {}): Promise<Outcome> {
    const { project } = this;
    const written = [...project.written().keys()];
    project.tidy(written.filter((path) => !isInCache(nameIn(project.workspace.folder, path))));
    project.set(state, 'now');
    return this.#run(state, variant);
  }

  async close(): Promise<void> {}

  async #run(state: State, { listsInputs, isObserved }: Variant): Promise<Outcome> {
    const { project, limits } = this;
    const { folder, home } = project.workspace;
    const [program, ...args] = this.command;
    const env = {
      ...this.#env,
      ...variablesOf(state),
      ...(isObserved && observing(project, this.#env)),
    };
    const written = new WrittenFiles(project);
    const child = crossSpawn()(program!, args, {
      ...optionsFor(folder, home, env),
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const group = new ProcessGroup(child, (pid) =>
      spawnSync('taskkill', ['/T', '/F', '/PID', `${pid}`]),
    );

    let isStuck = false;
    const giveUp = (): void => void ((isStuck = true), group.kill());
    const timer = setTimeout(giveUp, Math.min(limits.limitMs, LONGEST_TIMER_MS));
    const how = await group.ended.finally(() => clearTimeout(timer));
    if (isStuck) {
      const remedy = `Give a command that builds once and exits, or raise ${limits.setting}.`;
      return failed(
        'stuck',
        `It did not end within ${limits.limitMs} ms. ${remedy}${group.lastWords}`,
      );
    }
    if (child.exitCode !== 0) return failed('threw', `The command ended ${how}.${group.lastWords}`);
    const files = readOutput(written);
    if (listsInputs && files.size === 0) {
      const remedy = 'Give a command that writes its output into the project.';
      return failed('threw', `The command has written no file that could be compared. ${remedy}`);
    }
    const inputs = listsInputs ? inputsOf(project) : undefined;
    return { files, inputs, hashes: [], errors: [], warnings: [], plugins: [], taps: [] };
  }
}
