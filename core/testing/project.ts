import { problem } from '../helpers/errors';
import { Session } from './session/session';
import type { KitBundler, Project, ProjectOptions } from './types';
import { KIT, Workspace } from './workspace/workspace';

export function openProject(bundler: KitBundler, options: ProjectOptions): Project {
  const workspace = new Workspace(options.files, options.folder);
  const { folder } = workspace;
  const cacheFolder = workspace.cacheFolder(bundler.name);
  let session: Session | undefined;
  let isClosed = false;
  let queue: Promise<unknown> = Promise.resolve();

  /** Calls that are not awaited still take turns. */
  const inTurn = <Value>(step: () => Promise<Value>): Promise<Value> => {
    const result = queue.then(step);
    queue = result.catch(() => {});
    return result;
  };
  const open = async (): Promise<Session> => {
    if (isClosed) throw problem(KIT, 'The project is closed. Create a new one.');
    return (session ??= await Session.open({ ...options, bundler, folder, cacheFolder }));
  };
  const stop = async (): Promise<void> => {
    const running = session;
    session = undefined;
    await running?.close();
  };

  return {
    folder,
    build: () => inTurn(async () => (await (await open()).build()).result),
    edit: (files) =>
      inTurn(async () => {
        if (!session) await (await open()).build();
        return (await session!.edit(() => workspace.write(files))).result;
      }),
    restart: (files = {}) =>
      inTurn(async () => {
        await stop();
        if (!isClosed) workspace.write(files);
        return (await (await open()).build()).result;
      }),
    close: () =>
      inTurn(async () => {
        isClosed = true;
        await stop().finally(() => workspace.remove());
      }),
  };
}
