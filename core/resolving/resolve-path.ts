import { resolve } from 'node:path';
import type { Dependency } from '../bundler/dependencies';
import type { HostResolver } from '../bundler/host';
import { splitRequest } from '../bundler/request';
import { describe, problem } from '../helpers/errors';
import type { ImportRedirector } from './redirector';

interface Asker {
  readonly name: string;
  readonly context: string;
  readonly redirector: Pick<ImportRedirector, 'answerFrom'>;
  resolver(): HostResolver;
  /** Gets each path that the answer depends on. */
  declare(dependency: Dependency): void;
}

/** The file that an `import` of the request from the folder would get. */
export async function resolvePath(
  { name: plugin, context, redirector, resolver, declare }: Asker,
  request: string,
  folder = '.',
): Promise<string | undefined> {
  for (const given of [request, folder]) {
    if (typeof given === 'string' && given !== '') continue;
    throw problem(
      plugin,
      `resolvePath() got ${describe(given)}. Pass a request, and a folder or none.`,
    );
  }
  const from = resolve(context, folder);
  // Only after an await, since during `setup` the compiler is still being made and has no resolver.
  const routed = (await redirector.answerFrom(from, request)) ?? request;
  if (typeof routed !== 'string') return undefined;
  const { head, loaders } = splitRequest(routed);
  const tried = { fileDependencies: new Set<string>(), missingDependencies: new Set<string>() };
  const resource = await new Promise<string | false | undefined>((answer) => {
    const plain = routed.slice(head.length + loaders.length);
    resolver().resolve({}, from, plain, tried, (_unresolved, found) => answer(found));
  });
  for (const path of tried.fileDependencies) declare({ path, kind: 'file' });
  for (const path of tried.missingDependencies) declare({ path, kind: 'missing' });
  return resource ? splitRequest(resource).path : undefined;
}
