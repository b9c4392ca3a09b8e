import type { Awaitable, Build } from '../../../adapters/entries/index';
import type { LoaderContext, LoaderResult, SourceMap } from '../../../adapters/entries/index';
import { hasCssLoader } from './css-loader';
import type { PluginContainer, Tap } from '../plugins/container';
import { completeMap } from './maps';
import { ModuleScope } from './module-scope';
import type { Origins } from './origins';
import { isFor, rulesFor } from './rules';

const DATA_TYPE = /^(asset|json|webassembly)/;
const SCRIPT_FILE = /\.[cm]?[jt]sx?$/;

/** Runs one plugin's `transform`, after the configuration's loaders. */
export class Transformer {
  /** The cache key. */
  readonly options: object | undefined;

  constructor(
    private readonly container: PluginContainer,
    private readonly tap: Tap,
    private readonly origins: Origins | undefined,
  ) {
    this.options = tap.wrapped.key.ofThisStart;
  }

  setup({ rule }: Build): void {
    const { phase, rank: order, codes } = this.tap.hook;
    const code = codes.find(({ include }) => include.length > 0)?.include;
    const options = { key: this.tap.wrapped.key.lasting };
    for (const it of rulesFor(this.tap.hook)) rule({ ...it, code, order, options, enforce: phase });
  }

  loader(context: LoaderContext, code: string, map?: SourceMap): Awaitable<LoaderResult> {
    const { container, origins } = this;
    const { wrapped, hook } = this.tap;
    const { id } = container.ids.of(context);
    if (!isFor(hook, id) || !hook.takesCode(code) || !isItsTurn(context, id)) return;
    // A hook that names no ids expects scripts, as Rollup's other plugins would have made of these.
    if (!hook.namesIds && DATA_TYPE.test(context.moduleType)) return;

    const scope = new ModuleScope(container.build, context, code, map);
    const finish = (result: unknown): LoaderResult => {
      origins?.noteTransformed(id, scope.watched);
      const answer = scope.finish(wrapped, hook, result);
      if (answer?.map === null) return void context.callback(null, answer.code, map);
      const own = context.sourceMap ? completeMap(answer?.map) : undefined;
      // For Rollup, such a map leads to the hook's input, whichever sources it names.
      const sources = [context.resourcePath];
      return answer && { code: answer.code, map: own && { ...own, sources, sourcesContent: [] } };
    };
    const result = hook.handler.call(container.contextFor(wrapped, scope), code, id, {
      attributes: {},
    });
    const isPromise = typeof (result as Partial<Promise<unknown>> | null)?.then === 'function';
    return isPromise ? (result as Promise<unknown>).then(finish) : finish(result);
  }
}

function isItsTurn(context: LoaderContext, id: string): boolean {
  // The entry before css-loader has no options.
  const isBeforeCssLoader = !('key' in context.getOptions());
  // A script's CSS, which another plugin has cut out of it, may still have the script's path.
  if (SCRIPT_FILE.test(id) && (isBeforeCssLoader || context.moduleType.startsWith('css')))
    return false;
  return isBeforeCssLoader || !hasCssLoader(context.remainingRequest);
}
