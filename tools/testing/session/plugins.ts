import { isPlugin, pluginName } from '../../../core/taps/stand-in';
import type { Config } from '../bundlers/types';

/** A plugin of a configuration. Its id is the same in every process. */
export interface ListedPlugin {
  readonly id: string;
  /** That of its class or function, if it has one. */
  readonly name: string | undefined;
  /** Such as `plugins[2]`. */
  readonly place: string;
}

/** Lists the plugins and minimizers of the configurations, and takes out those with these ids. */
export function listPlugins(
  configs: readonly Config[],
  without: readonly string[],
): { listed: ListedPlugin[]; configs: Config[] } {
  const listed: ListedPlugin[] = [];
  const sift = (list: unknown, field: string): unknown =>
    !Array.isArray(list)
      ? list
      : list.filter((plugin, index) => {
          if (!isPlugin(plugin)) return true;
          const name = pluginName(plugin);
          const id = `${name} ${listed.filter((it) => it.name === name).length}`;
          listed.push({ id, name, place: `${field}[${index}]` });
          return !without.includes(id);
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
