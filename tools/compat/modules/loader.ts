import { isUtf8 } from 'node:buffer';
import { isAbsolute } from 'node:path';
import type { Awaitable, Build, LoaderContext } from '../../../adapters/entries/index';
import { andThen } from '../awaitable';
import { plainError } from '../errors';
import { shortHash } from '../hash';
import { encodeFile } from '../output/staged-files';
import type { CurrentBuild, PluginContainer } from '../plugins/container';
import { Effects } from '../plugins/effects';
import type { Tap } from '../plugins/wrapped-plugin';
import { EarlyTurns } from './css-loader';
import { pathIn } from './ids';
import { withAbsoluteSources } from './maps';
import type { Origins } from './origins';
import {
  isEmpty,
  keepWithModule,
  outcomeOf,
  refuseScriptAsData,
  watchFor,
  type Outcome,
} from './results';
import { isFor, rulesFor } from './rules';

export const ORDER_AFTER_LOADS = -100;
/** Leaves room for each rank. */
export const ORDER_OF_LOADS = ORDER_AFTER_LOADS * 2;
const FAILED = 'failed';

/** A loader's `meta` tells the next one that a hook has answered. */
export function isLoaded(meta: unknown): boolean {
  return (meta as { isLoadedByHook?: boolean } | null | undefined)?.isLoadedByHook === true;
}

interface Loading {
  readonly build: CurrentBuild;
  /** As `Origins` counts. */
  readonly time: number;
  readonly outcome: Awaitable<Outcome>;
}

/**
 * Runs one plugin's `load`, before any other loader. It is no pitch, which would cost a second call.
 * Rollup's watcher calls `load` for every module in every build. So does this, and only the modules that
 * get another result are built again.
 */
export class Loader {
  /** No hook gets the file's content, so it need not be decoded. */
  static raw = true;
  /** The cache key. */
  readonly options: object | undefined;
  readonly #turns = new EarlyTurns();
  /** The last call for each id. */
  readonly #loadings = new Map<string, Loading>();
  /** What each module was built with, by its resource. */
  readonly #built = new Map<string, { readonly id: string; readonly digest: string }>();

  constructor(
    private readonly container: PluginContainer,
    private readonly tap: Tap,
    private readonly origins: Origins,
  ) {
    this.options = tap.wrapped.keyOf(tap.hook);
  }

  setup({ rule }: Build): void {
    const { wrapped, hook } = this.tap;
    const isOutdated =
      wrapped.stateful !== false ? (it: string) => this.#isOutdated(it) : undefined;
    const place = { enforce: 'pre', order: ORDER_OF_LOADS + hook.rank } as const;
    for (const it of rulesFor(hook, { type: 'javascript/auto' }))
      rule({ ...it, ...place, isOutdated, options: wrapped.versionOf(hook) });
  }

  loader(context: LoaderContext, bytes: Buffer, _map: unknown, meta: unknown): Awaitable<void> {
    const { container, tap } = this;
    const id = container.ids.of(context);
    if (!this.#turns.isDue(context) || isLoaded(meta) || !isFor(tap.hook, id)) return;
    if (tap.wrapped.stateful === false) watchFor(container, context, filesBehind(id));
    const note = (digest: string): void => void this.#built.set(context.resource, { id, digest });
    note(FAILED);
    return andThen(this.#load(id, context), (outcome) => {
      keepWithModule(container, context, tap, outcome);
      watchFor(container, context, this.origins.pathsToWatch(id));
      if (outcome.effects.needsEachBuild) this.#built.delete(context.resource);
      else note(digestOf(outcome));
      if (outcome.code !== undefined) this.#answer(context, bytes, outcome.code, outcome);
    });
  }

  #answer(context: LoaderContext, bytes: Buffer, code: string, { map, effects }: Outcome): void {
    refuseScriptAsData(context, this.tap, code);
    if (!context.moduleType.startsWith('javascript') && !isUtf8(bytes)) throw textForBytes(context);
    const placed = map?.sources.length
      ? withAbsoluteSources(map, effects.place, context.rootContext)
      : undefined;
    context.callback(null, code.replace(/^\uFEFF/, ''), placed, { isLoadedByHook: true });
  }

  async #isOutdated(resource: string): Promise<boolean> {
    const built = this.#built.get(resource);
    if (!built || this.container.current.hasFailedToStart) return false;
    const loading = (async () => digestOf(await this.#load(built.id)))();
    // The module's own build reports a failure.
    return (await loading.catch(() => FAILED)) !== built.digest;
  }

  /** Calls the hook once in a build, unless the plugin has since transformed the id's origin. */
  #load(id: string, loaderContext?: LoaderContext): Awaitable<Outcome> {
    const { container, origins, tap } = this;
    const last = this.#loadings.get(id);
    if (last?.build === container.current && !origins.hasChangedSince(id, last.time)) {
      return andThen(last.outcome, (it) => {
        if (!loaderContext || !it.effects.needsEachBuild) return it;
        this.#loadings.delete(id);
        return this.#load(id, loaderContext);
      });
    }
    // A change of that file must start a watch build, which then calls the hook again.
    container.scope.effects.watched.push(...filesBehind(id));
    const effects = new Effects(id);
    const args = [id, { attributes: container.modules.attributesOf(id) }];
    const call = () =>
      container.call(tap, args, { effects, loaderContext }, (it) =>
        outcomeOf(container, effects, it),
      );
    let outcome: Awaitable<Outcome>;
    try {
      outcome = andThen(origins.prepare(id), call);
    } catch (thrown) {
      outcome = Promise.reject(thrown);
    }
    this.#loadings.set(id, { build: container.current, time: origins.time, outcome });
    return outcome;
  }
}

/** A plugin that answers for "a.svg?component" reads "a.svg", and seldom says so. */
function filesBehind(id: string): string[] {
  return id.includes('?') && isAbsolute(id) && !id.includes('\0') ? [pathIn(id)] : [];
}

function digestOf(outcome: Outcome): string {
  const { code, map, options, effects } = outcome;
  if (effects.needsEachBuild) return FAILED;
  if (isEmpty(outcome)) return '';
  const text = JSON.stringify([code, map, options?.sideEffects, effects.warnings, effects.watched]);
  return shortHash(Buffer.concat([Buffer.from(text), ...effects.files.map(encodeFile)]), 32);
}

function textForBytes({ moduleType }: LoaderContext): Error {
  return plainError(
    `The hook load gave text for a binary file, but the bundler reads it as "${moduleType}". ` +
      'Add a rule with type: "javascript/auto" for such files, or leave them out with the setting "filter".',
  );
}
