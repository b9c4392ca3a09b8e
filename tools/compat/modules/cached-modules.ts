import type { Build, LoaderContext } from '../../../adapters/entries/index';
import { withUnsupported } from '../errors';
import type { CurrentBuild, PluginContainer } from '../plugins/container';
import { parse } from '../plugins/context';
import type { GivenOptions } from './module-options';
import { ORDER_AFTER_TRANSFORMS } from './rules';

interface Cached extends GivenOptions {
  readonly id: string;
  readonly code: string;
  /** The last build in which it was built, or in which the hooks were asked about it. */
  build: CurrentBuild;
}

/** Asks `shouldTransformCachedModule` about each script that a watch build has not built. */
export class CachedModules {
  readonly #byResource = new Map<string, Cached>();

  constructor(private readonly container: PluginContainer) {}

  setup({ rule }: Build): void {
    const place = { enforce: 'post', order: ORDER_AFTER_TRANSFORMS } as const;
    rule({ ...place, dependency: { not: 'url' }, isOutdated: (it) => this.#ask(it) });
  }

  loader(context: LoaderContext, code: string): void {
    const { ids, modules, current: build } = this.container;
    const id = ids.of(context);
    if (context.moduleType.startsWith('javascript'))
      this.#byResource.set(context.resource, { ...modules.take(id), id, code, build });
  }

  async #ask(resource: string): Promise<boolean> {
    const { container } = this;
    const cached = this.#byResource.get(resource);
    if (!cached || cached.build === container.current || container.current.hasFailedToStart)
      return false;
    cached.build = container.current;
    const { id, code, attributes = {}, meta = {}, sideEffects = true } = cached;
    const info = {
      id,
      code,
      attributes,
      meta,
      moduleSideEffects: sideEffects,
      syntheticNamedExports: false,
      get ast() {
        return parse(code);
      },
    };
    withUnsupported(info, ['resolvedSources'], (name) => `The option "${name}"`);
    for (const tap of container.tapsOf('shouldTransformCachedModule')) {
      const answer = await container.call(tap, [info]);
      if (answer != null) return Boolean(answer);
    }
    return false;
  }
}
