import { isUtf8 } from 'node:buffer';
import { isAbsolute } from 'node:path';
import type { Build, LoaderContext } from '../../../adapters/entries/index';
import { plainError } from '../errors';
import type { PluginContainer, Tap } from '../plugins/container';
import { pathIn } from './ids';
import { completeMap } from './maps';
import { ModuleScope } from './module-scope';
import type { Origins } from './origins';
import { isFor, rulesFor } from './rules';

export const ORDER_AFTER_LOADS = -100;
/** Leaves room for each rank. */
const FIRST_ORDER = ORDER_AFTER_LOADS * 2;

/** A loader's `meta` tells the next one that a hook has answered. */
export function isLoaded(meta: unknown): boolean {
  return (meta as { isLoadedByHook?: boolean } | null | undefined)?.isLoadedByHook === true;
}

/** Runs one plugin's `load`, before any other loader. It is no pitch, which would cost a second call. */
export class Loader {
  /** No hook gets the file's content, so it need not be decoded. */
  static raw = true;
  /** The cache key. */
  readonly options: object | undefined;

  constructor(
    private readonly container: PluginContainer,
    private readonly tap: Tap,
    private readonly origins: Origins,
  ) {
    this.options = tap.wrapped.key.ofThisStart;
  }

  setup({ rule }: Build): void {
    const { wrapped, hook } = this.tap;
    const options = { key: wrapped.key.lasting };
    const place = { enforce: 'pre', order: FIRST_ORDER + hook.rank, options } as const;
    for (const it of rulesFor(hook, { type: 'javascript/auto' })) rule({ ...it, ...place });
    // Not in `onStart`, which gives a plugin a key, and so each of its modules a stamp.
    this.container.build.compiler.hooks.thisCompilation.tap(wrapped.name, () =>
      this.origins.beginBuild(),
    );
  }

  async loader(context: LoaderContext, bytes: Buffer, _map: unknown, meta: unknown): Promise<void> {
    const { container, origins } = this;
    const { wrapped, hook } = this.tap;
    const { id, origin: named } = container.ids.of(context);
    if (isLoaded(meta) || !isFor(hook, id)) return;

    const scope = new ModuleScope(container.build, context);
    const path = pathIn(id);
    const origin = named ?? (path !== id && origins.has(path) ? path : undefined);
    if (origin)
      for (const it of [origin, ...(await origins.ensureTransformed(origin))]) scope.watch(it);
    // A plugin that answers for "a.svg?component" reads "a.svg", and seldom says so.
    else if (path !== id && container.ids.isMadeUp(context.resourcePath) && isAbsolute(path))
      scope.watch(path);

    const result = await hook.handler.call(container.contextFor(wrapped, scope), id, {
      attributes: {},
    });
    const answer = scope.finish(wrapped, hook, result);
    if (!answer) return;
    if (!context.moduleType.startsWith('javascript') && !isUtf8(bytes)) throw textForBytes(context);
    const map = context.sourceMap ? completeMap(answer.map) : undefined;
    const hasSources = map !== undefined && map.sources.length > 0;
    context.callback(null, answer.code, hasSources ? map : undefined, { isLoadedByHook: true });
  }
}

function textForBytes({ moduleType }: LoaderContext): Error {
  return plainError(
    `The hook load gave text for a binary file, but the bundler reads it as "${moduleType}". ` +
      'Add a rule with type: "javascript/auto" for such files, or leave them out with the setting "filter".',
  );
}
