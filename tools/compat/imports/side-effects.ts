import type { Build, LoaderContext } from '../../../adapters/entries/index';
import { pathIn } from '../modules/ids';
import { ORDER_OF_LOADS } from '../modules/loader';
import type { PluginContainer } from '../plugins/container';
import type { Hook } from '../plugins/hook';

/**
 * Gives modules the `moduleSideEffects` of `resolveId`. rspack 1.7 and 2.3 let only a loader set that, and the
 * rule for it costs a call of JavaScript for each import. So it is there only for a hook that names the field.
 */
export class SideEffects {
  static raw = true;

  static isNeededFor({ handler }: Hook): boolean {
    return String(handler).includes('moduleSideEffects');
  }

  constructor(private readonly container: PluginContainer) {}

  setup({ rule }: Build): void {
    const include = (path: string): boolean =>
      this.#flagOf(this.container.ids.ofImporter(path)!) !== undefined;
    rule({ include, enforce: 'pre', order: ORDER_OF_LOADS - 1 });
  }

  loader(context: LoaderContext): void {
    const id = this.container.ids.of(context);
    context.sideEffects(this.#flagOf(id) ?? this.#flagOf(pathIn(id)));
    context.rebuildAtNextStart();
  }

  #flagOf(id: string): boolean | undefined {
    return this.container.modules.resolvedFor(id)?.sideEffects;
  }
}
