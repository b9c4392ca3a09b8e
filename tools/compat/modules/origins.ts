/**
 * A plugin cuts blocks out of a file in `transform`, keeps them, and gives them out in `load`. That file is
 * the block's origin. A bundler may build a block while its origin is cached. And rspack 1.7 and 2.3 build
 * an extracted stylesheet before all other modules. The origin then passes the hooks once more, only so
 * that the plugin has its blocks.
 */
import { readFileSync } from 'node:fs';
import type { LoaderContext } from '../../../adapters/entries/index';
import type { CurrentBuild, PluginContainer } from '../plugins/container';
import { Effects } from '../plugins/effects';
import { withSlashes } from '../plugins/filters';
import type { WrappedPlugin } from '../plugins/wrapped-plugin';
import { pathIn, STYLESHEET } from './ids';

interface Transformed {
  readonly build: CurrentBuild;
  readonly time: number;
  /** The paths that the result depends on. */
  readonly paths: readonly string[];
  readonly ended?: Promise<void>;
}

/** Knows which modules one plugin has transformed. */
export class Origins {
  /** Counts the plugin's transforms. */
  time = 0;
  readonly #transformed = new Map<string, Transformed>();

  constructor(
    private readonly container: PluginContainer,
    private readonly wrapped: WrappedPlugin,
  ) {}

  noteTransformed(id: string, context: LoaderContext): void {
    const paths = [...context.getDependencies(), ...context.getContextDependencies()];
    this.#transformed.set(id, { build: this.container.current, time: ++this.time, paths });
  }

  /** Whether the origin of an id was transformed after this time. */
  hasChangedSince(id: string, time: number): boolean {
    return (this.#transformed.get(this.#originOf(id) ?? '')?.time ?? 0) > time;
  }

  /** With `stateful: false`, `load` is not called for a cached block. So it depends on its origin's files. */
  pathsToWatch(id: string): readonly string[] {
    const origin = this.wrapped.stateful === false ? this.#originOf(id) : undefined;
    return origin ? [origin, ...(this.#transformed.get(origin)?.paths ?? [])] : [];
  }

  /** To be awaited before `load` is called for an id. */
  prepare(id: string): Promise<void> | undefined {
    const { container, wrapped } = this;
    const origin = this.#originOf(id);
    if (!origin || !wrapped.hooks.transform?.takesId(origin)) return undefined;
    const last = this.#transformed.get(origin);
    if (last?.build === container.current) return last.ended;
    const hasChanged =
      wrapped.stateful || last?.paths.some((it) => container.current.changed.has(it));
    const isDue = wrapped.stateful === false || (STYLESHEET.test(id) && hasChanged);
    if (!isDue) return undefined;
    const effects = new Effects(origin);
    // The bundler reports a failure when it builds the origin itself.
    const ended = this.#replay(origin, effects).catch(() => {});
    this.#transformed.set(origin, {
      build: container.current,
      time: this.time,
      paths: effects.watched,
      ended,
    });
    return ended;
  }

  #originOf(id: string): string | undefined {
    const importer = this.container.modules.importers.get(id);
    // With `stateful: false` an origin is watched, so its id must show that it is one.
    const mayBeAny = this.wrapped.stateful !== false;
    if (importer && (mayBeAny || withSlashes(id).includes(withSlashes(importer)))) return importer;
    const path = pathIn(id);
    return path !== id && this.#transformed.has(path) ? path : undefined;
  }

  async #replay(file: string, effects: Effects): Promise<void> {
    const { container } = this;
    const codeIn = (result: unknown): string | undefined =>
      typeof result === 'string'
        ? result
        : ((result as { code?: string } | null)?.code ?? undefined);
    const options = { attributes: container.modules.attributesOf(file) };
    let code: string | undefined;
    for (const tap of container.tapsOf('load')) {
      if (code === undefined && tap.hook.takesId(file))
        code = await container.call(tap, [file, options], { effects }, codeIn);
    }
    code ??= readFileSync(file, 'utf8');
    for (const tap of container.tapsOf('transform')) {
      if (tap.hook.takesId(file) && tap.hook.takesCode(code))
        code =
          (await container.call(tap, [code, file, options], { effects, code }, codeIn)) ?? code;
      if (tap.wrapped === this.wrapped) return;
    }
  }
}
