import { readdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { Ploadin, type Build } from 'ploadin';

const PAGE = /\.[cm]?[jt]sx?$/;

/**
 * Serves `virtual:routes`, which has a lazy route for each script in a folder. `blog/index.ts` is
 * `/blog`, and `blog/[id].ts` is `/blog/:id`.
 */
export class RoutesPlugin extends Ploadin {
  readonly #folder: string;

  constructor({ folder = 'pages' }: { folder?: string } = {}) {
    super();
    this.#folder = folder;
  }

  override setup({ virtual, compiler }: Build): void {
    const folder = resolve(compiler.context, this.#folder);
    virtual('virtual:routes', async ({ addDependency }) => {
      addDependency(folder);
      const files = (await readdir(folder, { recursive: true }))
        .map((file) => file.replaceAll('\\', '/'))
        .filter((file) => PAGE.test(file) && !file.endsWith('.d.ts'))
        .sort();
      const routes = new Map<string, string>();
      for (const file of files) {
        const name = file.replace(PAGE, '').replace(/(^|\/)index$/, '');
        const path = `/${name.replace(/\[(\w+)\]/g, ':$1')}`;
        const rival = routes.get(path);
        if (rival)
          throw new Error(`${rival} and ${file} both have the route "${path}". Rename one.`);
        routes.set(path, file);
      }
      const items = Array.from(routes, ([path, file]) => {
        return `{ path: ${JSON.stringify(path)}, load: () => import(${JSON.stringify(join(folder, file))}) }`;
      });
      return `export default [${items.join(', ')}];`;
    });
  }
}
