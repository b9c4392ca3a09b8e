import { platform } from '../../core/compiler/adapter';
import { describe, problem } from '../../core/helpers/errors';
import type { NativeCompiler } from '../../core/bundler/native';
import { isThenable } from '../../core/helpers/values';
import { resourcesForHtml } from './html';
import { NAME, readOptions, type Settings, type TimingOptions } from './options';
import { formatOf, publish } from './publish';
import { Recorder } from './recorder';

/** Measures the plugins and loaders of any configuration. */
export class TimeAnalyticsPlugin {
  private constructor() {
    throw problem(
      NAME,
      'This class does not go in "plugins". Use TimeAnalyticsPlugin.wrap(config).',
    );
  }

  /**
   * Adds measuring to a configuration, an array of configurations, or a function that returns one
   * of those. It returns the same kind of value.
   *
   * @example
   * TimeAnalyticsPlugin.wrap({ mode: 'production' }, { outputFile: 'reports/build.html' });
   */
  static wrap<Config extends object>(config: Config, options?: TimingOptions): Config {
    const settings = readOptions(options);
    if (!settings.measuresLoaders && !settings.measuresPlugins) return config;
    return wrapAny(config, settings) as Config;
  }
}

function wrapAny(config: unknown, settings: Settings, label?: string): unknown {
  if (typeof config === 'function') {
    return (...args: unknown[]) => wrapAny(config(...args), settings, label);
  }
  if (isThenable(config)) return config.then((made) => wrapAny(made, settings, label));
  if (Array.isArray(config)) {
    const names = config.map((one) => one?.name);
    const wrapped = config.map((one, index) => {
      const isUnique = one?.name && names.indexOf(one.name) === names.lastIndexOf(one.name);
      return wrapAny(one, settings, isUnique ? one.name : `compiler-${index + 1}`);
    });
    // An array can have settings of its own, such as `parallelism`.
    return Object.assign([], config, wrapped);
  }
  if (typeof config !== 'object' || config === null) {
    throw problem(
      NAME,
      `${describe(config)} is not a configuration. Pass a configuration, an array of them or a function.`,
    );
  }
  const { plugins = [] } = config as { plugins?: unknown[] };
  return { ...config, plugins: [new Timing(settings, label), ...plugins] };
}

/** The plugin that `wrap` puts first. */
class Timing {
  constructor(
    private readonly settings: Settings,
    private readonly label: string | undefined,
  ) {}

  apply(compiler: NativeCompiler): void {
    const { label, settings } = this;
    const { name, version } = platform.adapterFor(compiler, NAME).bundler;
    const isHtml = formatOf(settings) === '.html';
    const topResources = isHtml ? resourcesForHtml(settings) : settings.topResources;
    let builds = 0;
    new Recorder(compiler, { ...settings, topResources }).start(this, (close) => {
      const which = [label ?? compiler.name, ++builds > 1 && `build ${builds}`].filter(Boolean);
      publish(close([`${name} ${version}`, ...which].join(', ')), settings, label);
    });
  }
}
