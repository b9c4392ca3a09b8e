import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Build, LoaderContext } from '../../../adapters/entries/index';
import { MADE_UP_FILE, pathIn } from '../modules/ids';
import { ORDER_OF_LOADS } from '../modules/loader';
import type { PluginContainer } from '../plugins/container';
import type { Hook } from '../plugins/hook';

/** Gives modules the `moduleSideEffects` of `resolveId`. rspack 1.7 and 2.3 let only a loader set that. */
export class SideEffects {
  static raw = true;

  constructor(protected readonly container: PluginContainer) {}

  setup({ rule }: Build): void {
    rule({ include: MADE_UP_FILE, enforce: 'pre', order: ORDER_OF_LOADS - 1 });
  }

  loader(context: LoaderContext): void {
    const { ids, modules } = this.container;
    const id = ids.of(context);
    const flag = (modules.resolvedFor(id) ?? modules.resolvedFor(pathIn(id)))?.sideEffects;
    if (flag === undefined) return;
    context.sideEffects(flag);
    context.rebuildAtNextStart();
  }
}

/** Its rule costs a call of JavaScript for each import. So it is there only for a hook that names the field. */
export class SideEffectsOfFiles extends SideEffects {
  static isNeededFor({ handler }: Hook): boolean {
    return String(handler).includes('moduleSideEffects');
  }

  override setup({ rule }: Build): void {
    const include = (path: string): boolean =>
      this.container.modules.resolvedFor(path)?.sideEffects !== undefined;
    rule({ include, enforce: 'pre', order: ORDER_OF_LOADS - 1 });
  }
}

/** Whether the bundler learns of a file's side effects from its package, as @rollup/plugin-node-resolve does. */
export function isDeclaredByPackage(path: string): boolean {
  const folder = dirname(path);
  const manifest = join(folder, 'package.json');
  if (existsSync(manifest) && readFileSync(manifest, 'utf8').includes('"sideEffects"')) return true;
  return folder !== path && !folder.endsWith('node_modules') && isDeclaredByPackage(folder);
}
