import { spawnSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { lazy } from '../../../core/helpers/lazy';
import type { Player, Variant } from '../../testing/checks/driver';
import type { Stage } from '../../testing/checks/project-files';
import { isInCache, WrittenFiles } from '../../testing/checks/written';
import { variablesOf, type State } from '../../testing/edits/changes';
import { failed, type Outcome } from '../../testing/session/outcome';
import type { Patience } from '../../testing/session/plan';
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
export class CommandPlayer implements Player {
  readonly name = 'command';
  readonly #env: NodeJS.ProcessEnv;

  constructor(
    private readonly command: readonly string[],
    readonly stage: Stage,
    env: NodeJS.ProcessEnv,
    private readonly patience: Patience,
  ) {
    const { folder, home } = stage.workspace;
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
    this.stage.tidy();
    this.stage.set(state);
    return this.#run(state, variant);
  }

  warm(state: State, variant: Variant = {}): Promise<Outcome> {
    const { stage } = this;
    const written = [...stage.written().keys()];
    stage.tidy(written.filter((path) => !isInCache(nameIn(stage.workspace.folder, path))));
    stage.set(state, 'now');
    return this.#run(state, variant);
  }

  async close(): Promise<void> {}

  async #run(state: State, { listsInputs, isObserved }: Variant): Promise<Outcome> {
    const { stage, patience } = this;
    const { folder, home } = stage.workspace;
    const [program, ...args] = this.command;
    const env = {
      ...this.#env,
      ...variablesOf(state),
      ...(isObserved && observing(stage, this.#env)),
    };
    const written = new WrittenFiles(stage);
    const child = crossSpawn()(program!, args, {
      ...optionsFor(folder, home, env),
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const group = new ProcessGroup(child, (pid) =>
      spawnSync('taskkill', ['/T', '/F', '/PID', `${pid}`]),
    );

    let isStuck = false;
    const giveUp = (): void => void ((isStuck = true), group.kill());
    const timer = setTimeout(giveUp, Math.min(patience.limitMs, LONGEST_TIMER_MS));
    const how = await group.ended.finally(() => clearTimeout(timer));
    if (isStuck) {
      const remedy = `Give a command that builds once and exits, or raise ${patience.setting}.`;
      return failed(
        'stuck',
        `It did not end within ${patience.limitMs} ms. ${remedy}${group.lastWords}`,
      );
    }
    if (child.exitCode !== 0) return failed('threw', `The command ended ${how}.${group.lastWords}`);
    const files = readOutput(written);
    if (listsInputs && files.size === 0) {
      const remedy = 'Give a command that writes its output into the project.';
      return failed('threw', `The command has written no file that could be compared. ${remedy}`);
    }
    const inputs = listsInputs ? inputsOf(stage) : undefined;
    return { files, inputs, hashes: [], errors: [], warnings: [], plugins: [], taps: [] };
  }
}
