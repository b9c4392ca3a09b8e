import { resolve } from 'node:path';
import type { HostResolver } from '../bundler/host';
import { splitRequest } from '../bundler/request';
import { describe, problem } from '../helpers/errors';

interface Asker {
  readonly name: string;
  readonly context: string;
  resolver(): HostResolver;
}

/** The file that an `import` of the request from the folder would get, by the config's `resolve`. */
export async function resolvePath(
  { name: plugin, context, resolver }: Asker,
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
  // During `setup` the compiler is still being made, and has no resolver.
  await undefined;
  return new Promise((answer) => {
    resolver().resolve({}, resolve(context, folder), request, {}, (_unresolved, resource) =>
      answer(resource ? splitRequest(resource).path : undefined),
    );
  });
}
