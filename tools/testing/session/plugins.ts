import { describe } from '../../../core/helpers/errors';
import { isPlugin, pluginName } from '../../taps/stand-in';
import type { Config } from '../bundlers/types';
import type { Disturbance } from './plan';

/** A plugin of a configuration. Its id is the same in every process. */
export interface ListedPlugin {
  readonly id: string;
  /** That of its class or function, or of the plugins that it wraps, if it has one. */
  readonly name: string | undefined;
  /** Such as `plugins[2]`. */
  readonly place: string;
  /** Whether it is a plugin for a framework, which may add plugins for the bundler. */
  readonly isOfFramework?: boolean;
  /** Whether it is from `ploadin/compat`, and lacks the setting `stateful`. */
  readonly canBeStateful?: boolean;
}

/** What a plugin of `ploadin/compat` tells. It knows the names once it has been applied. */
interface Wrapping {
  names(): string | undefined;
  asStateful?(): unknown;
}

const WRAPPING = Symbol.for('ploadin.compat');

/** The bundler would name the wrong place, because the kit puts a plugin of its own first. */
export function refuseNonPlugins({ plugins }: Config): void {
  const list: unknown[] = Array.isArray(plugins) ? plugins : [];
  const index = list.findIndex((it) => it && !isPlugin(it));
  if (index < 0) return;
  const remedy = 'Give a function, or an object that has an apply() method.';
  throw new Error(`plugins[${index}] is ${describe(list[index])}, which is no plugin. ${remedy}`);
}

/** Lists the plugins and minimizers of the configurations, and changes them as the plan says. */
export function listPlugins(
  configs: readonly Config[],
  { without = [], stateful }: Disturbance = {},
): { listed: ListedPlugin[]; configs: Config[] } {
  const listed: ListedPlugin[] = [];
  const names: (string | undefined)[] = [];
  const sift = (list: unknown, field: string): unknown =>
    !Array.isArray(list)
      ? list
      : list.flatMap((plugin, index) => {
          if (!isPlugin(plugin)) return [plugin];
          const name = pluginName(plugin);
          const id = `${name} ${names.filter((it) => it === name).length}`;
          names.push(name);
          const wrapping = Reflect.get(plugin, WRAPPING) as Wrapping | undefined;
          listed.push({
            id,
            get name() {
              return wrapping?.names() || name;
            },
            place: `${field}[${index}]`,
            canBeStateful: Boolean(wrapping?.asStateful),
          });
          if (id === stateful) return [wrapping!.asStateful!()];
          return without.includes(id) ? [] : [plugin];
        });
  const sifted = configs.map((config) => {
    const plugins = sift(config.plugins ?? [], 'plugins');
    const optimization = config.optimization as Config | undefined;
    const minimizer = sift(optimization?.minimizer, 'optimization.minimizer');
    return {
      ...config,
      plugins,
      ...(!!minimizer && { optimization: { ...optimization, minimizer } }),
    };
  });
  return { listed, configs: sifted };
}
