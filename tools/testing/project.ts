import { dirname, join } from 'node:path';
import { problem } from '../../core/helpers/errors';
import type { InstalledBundler } from './bundlers/types';
import { KIT, limitsOf, readConfig } from './options';
import { resultOf } from './session/outcome';
import type { ConfigSource } from './session/plan';
import { Session } from './session/session';
import type { BuildResult, Edit, Project, ProjectOptions } from './types';
import { Workspace } from './workspace/workspace';

/** Writes the author's files to where they find the author's packages. */
export function prepare(options: ProjectOptions): { workspace: Workspace; config: ConfigSource } {
  // A mistake in the files is told first.
  const config = options.config ? readConfig(options.config) : undefined;
  const origins = [
    ...(config && 'module' in config ? [dirname(config.module)] : []),
    process.cwd(),
  ];
  const workspace = Workspace.of(options.files, origins, options.folder);
  if (!config) workspace.remove();
  return { workspace, config: config ?? readConfig(options.config) };
}

export function openProject(bundler: InstalledBundler, options: ProjectOptions): Project {
  const limits = limitsOf(options.timeout);
  const { watch: watches = true, cache: hasDiskCache = true } = options;
  const { workspace, config } = prepare(options);
  const { folder, home } = workspace;
  const diskCache = { folder: join(folder, 'node_modules/.cache', bundler.name) };
  const plan = watches
    ? ({
        how: 'project',
        cache: hasDiskCache ? diskCache : 'memory',
        hidesOutputIn: home,
      } as const)
    : ({ how: 'run', cache: hasDiskCache ? diskCache : undefined } as const);
  let session: Session | undefined;
  let last: BuildResult;
  let isClosed = false;
  let queue: Promise<unknown> = Promise.resolve();

  /** Calls that are not awaited still take turns. */
  const inTurn = <Value>(step: () => Promise<Value>): Promise<Value> => {
    const result = queue.then(step);
    queue = result.catch(() => {});
    return result;
  };
  const stop = async (): Promise<void> => {
    const running = session;
    session = undefined;
    await running?.close();
  };
  const build = async (): Promise<BuildResult> => {
    if (isClosed) throw problem(KIT, 'The project is closed. Create a new one.');
    if (!session) {
      session = new Session(bundler, { config, folder }, home, limits);
      await session.load(plan).catch((error) => stop().then(() => Promise.reject(error)));
    }
    return (last = resultOf(await session.build()));
  };
  const restart = (files: Edit = {}): Promise<BuildResult> =>
    inTurn(async () => {
      await stop();
      if (!isClosed) workspace.write(files);
      return build();
    });
  const close = (): Promise<void> =>
    inTurn(async () => {
      isClosed = true;
      await stop().finally(() => workspace.remove());
    });

  if (!watches) return { folder, build: () => restart(), edit: restart, restart, close };
  return {
    folder,
    build: () => inTurn(build),
    edit: (files) =>
      inTurn(async () => {
        if (!session) await build();
        const outcome = await session!.edit(() => workspace.write(files));
        return outcome ? (last = resultOf(outcome)) : last;
      }),
    restart,
    close,
  };
}
