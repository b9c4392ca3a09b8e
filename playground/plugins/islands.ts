import { relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseSync } from 'oxc-parser';
import { Ploadin, type Build, type LoaderContext } from 'ploadin';

const ISLAND = /\.island\.[jt]sx?$/;
const ACTIONS = /\.actions\.[jt]s$/;
const quote = JSON.stringify;
const runtime = (side: string): string =>
  quote(fileURLToPath(new URL(`./islands/${side}.ts`, import.meta.url)));

/**
 * Islands and server actions for Preact, in two configurations named "server" and "client" that share
 * one instance. The server renders each `*.island.tsx`, and the client hydrates it. In the client, the
 * functions of each `*.actions.ts` are calls to the server.
 */
export class IslandsPlugin extends Ploadin<{ id: string; exports: string[] }> {
  override setup(build: Build<{ id: string; exports: string[] }>): void {
    if (build.env.name === 'server') {
      build.rule({ test: ISLAND, resourceQuery: { not: /inner/ }, enforce: 'post' });
      build.virtual('virtual:actions', async ({ recordsOf }) => {
        const entries = (await recordsOf('client')).flatMap(({ resource, data }) =>
          data.exports.map((name) => {
            const load = `async () => (await import(${quote(resource)}))[${quote(name)}]`;
            return `[${quote(`${data.id}#${name}`)}, ${load}]`;
          }),
        );
        return `export default new Map([${entries.join(', ')}]);`;
      });
      return;
    }

    build.rule({ test: ACTIONS, enforce: 'post' });
    build.virtual('virtual:islands', async ({ recordsOf }) => {
      const entries = (await recordsOf('server')).map(
        ({ resource, data }) => `[${quote(data.id)}, () => import(${quote(resource)})]`,
      );
      return `import { hydrateIslands } from ${runtime('client')};
        hydrateIslands(new Map([${entries.join(', ')}]));`;
    });
    build.entry('virtual:islands');
    build.onAssets(
      async ({ recordsOf, modules, chunks, url, emit }) => {
        const urlsOf = (files: string[] = []): string[] => files.map((file) => url(file));
        const filesByModule = new Map(modules.map(({ resource, files }) => [resource, files]));
        const islands = (await recordsOf('server')).map(({ resource, data }) => [
          data.id,
          urlsOf(filesByModule.get(resource)),
        ]);
        const entry = urlsOf(chunks.filter(({ isEntry }) => isEntry).flatMap(({ files }) => files));
        emit('islands.json', quote({ entry, islands: Object.fromEntries(islands) }));
      },
      { stage: 'final' },
    );
  }

  override loader(context: LoaderContext, code: string): string {
    const { resourcePath: path, rootContext } = context;
    const id = relative(rootContext, path).replaceAll(sep, '/');
    if (ISLAND.test(path)) {
      this.record(context, { id, exports: [] });
      const inner = quote(`${path}?inner`);
      return `import { island } from ${runtime('server')};
        import Component from ${inner};
        export * from ${inner};
        export default island(${quote(id)}, Component);`;
    }

    const { module, errors } = parseSync(path, code, { lang: 'js' });
    if (errors[0]) throw new Error(errors[0].message);
    const exports = module.staticExports.flatMap(({ entries }) =>
      entries.map(({ exportName: { kind, name } }) => {
        if (kind === 'None') throw new Error('"export *" hides the names of actions. List them.');
        return name ?? 'default';
      }),
    );
    this.record(context, { id, exports });
    const stubs = exports.map(
      (name, index) =>
        `const stub${index} = action(${quote(`${id}#${name}`)}); export { stub${index} as ${name} };`,
    );
    return `import { action } from ${runtime('client')};\n${stubs.join('\n')}`;
  }
}
