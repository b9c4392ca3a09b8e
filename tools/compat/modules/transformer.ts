import type { Awaitable, Build } from '../../../adapters/entries/index';
import type { LoaderContext, LoaderResult, SourceMap } from '../../../adapters/entries/index';
import { andThen } from '../awaitable';
import type { CurrentBuild, PluginContainer } from '../plugins/container';
import { Effects } from '../plugins/effects';
import type { Fields } from '../plugins/hook';
import type { Tap } from '../plugins/wrapped-plugin';
import { EarlyTurns, hasCssLoader, isBesideCssLoader } from './css-loader';
import type { Origins } from './origins';
import { isEmpty, keepWithModule, outcomeOf, refuseScriptAsData, type Outcome } from './results';
import { isFor, rulesFor } from './rules';

const DATA_TYPE = /^(asset|json|webassembly)/;
const SCRIPT_FILE = /\.[cm]?[jt]sx?$/;

/** Runs one plugin's `transform`, after the configuration's loaders. */
export class Transformer {
  /** The cache key. */
  readonly options: object | undefined;
  readonly #turns = new EarlyTurns();
  /** With `stateful: true`: the modules that the hook has left alone, and when it last saw each. */
  readonly #leftAlone = new Map<string, { id: string; code: string; build: CurrentBuild }>();

  constructor(
    private readonly container: PluginContainer,
    private readonly tap: Tap,
    private readonly origins: Origins | undefined,
  ) {
    this.options = tap.wrapped.keyOf(tap.hook);
  }

  setup({ rule }: Build): void {
    const { wrapped, hook } = this.tap;
    const { phase, rank: order, codes } = hook;
    const code = codes.find(({ include }) => include.length > 0)?.include;
    const options = wrapped.versionOf(hook);
    const isOutdated = wrapped.stateful ? (it: string) => this.#showAgain(it) : undefined;
    for (const it of rulesFor(hook))
      rule({ ...it, code, order, options, isOutdated, enforce: phase });
  }

  loader(context: LoaderContext, code: string, map?: SourceMap): Awaitable<LoaderResult> {
    const { container, tap } = this;
    const id = container.ids.of(context);
    if (!this.#isItsTurn(context, id)) return;
    this.#leftAlone.delete(context.resource);
    if (!isFor(tap.hook, id) || !tap.hook.takesCode(code)) return;

    return andThen(this.#call(id, code, map, context), (it): LoaderResult => {
      keepWithModule(container, context, tap, it);
      this.origins?.noteTransformed(id, context);
      if (tap.wrapped.stateful && isEmpty(it))
        this.#leftAlone.set(context.resource, { id, code, build: container.current });
      if (it.code === undefined) return;
      refuseScriptAsData(context, tap, it.code, code);
      if (it.map === null) return void context.callback(null, it.code, map);
      // For Rollup, such a map leads to the hook's input, whichever sources it names.
      const input = { sources: [context.resourcePath], sourcesContent: [], sourceRoot: undefined };
      return { code: it.code, map: it.map && { ...it.map, ...input } };
    });
  }

  #call(
    id: string,
    code: string,
    map?: SourceMap,
    loaderContext?: LoaderContext,
  ): Awaitable<Outcome> {
    const { container } = this;
    const effects = new Effects(id);
    const args = [code, id, { attributes: container.modules.attributesOf(id) }];
    const call = { effects, loaderContext, code, map };
    return container.call(this.tap, args, call, (result) => this.#read(result, effects));
  }

  /** Calls the hook for a cached module that it has left alone. Gives true if it now changes that module. */
  async #showAgain(resource: string): Promise<boolean> {
    const { current } = this.container;
    const module = this.#leftAlone.get(resource);
    if (!module || module.build === current || current.hasFailedToStart) return false;
    module.build = current;
    const transforming = (async () => this.#call(module.id, module.code))();
    // The module's own build reports a failure.
    return transforming.then(
      (it) => !isEmpty(it),
      () => true,
    );
  }

  /** Rollup takes any value that has no code for no answer. */
  #read(result: unknown, effects: Effects): Outcome {
    const { code, map, ast } = Object(result) as Fields;
    if (typeof result === 'string' || code != null)
      return outcomeOf(this.container, effects, result);
    if (map ?? ast)
      effects.warnings.push(
        `[${this.tap.wrapped.name}] The hook transform returned a map or an AST, but no code. Return the code too.`,
      );
    return outcomeOf(this.container, effects, result, null);
  }

  #isItsTurn(context: LoaderContext, id: string): boolean {
    const { hook } = this.tap;
    const type = context.moduleType;
    // A hook that names no ids expects scripts, as Rollup's other plugins would have made of these.
    if (!hook.namesIds && DATA_TYPE.test(type)) return false;
    const isForCss = isBesideCssLoader(context);
    // A script's CSS, which another plugin has cut out of it, may still have the script's path.
    if ((isForCss || type.startsWith('css')) && SCRIPT_FILE.test(id)) return false;
    if (hook.phase === 'pre') return this.#turns.isDue(context);
    return isForCss || !hasCssLoader(context.remainingRequest);
  }
}
