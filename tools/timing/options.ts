import { describe, problem } from '../../core/helpers/errors';
import { checkOptions, expecting, FLAG, listOf, text } from '../../core/helpers/validate';
import type { Expectation } from '../../core/helpers/validate';
import { isPlainObject } from '../../core/helpers/values';

export const NAME = 'TimeAnalyticsPlugin';

/** What `TimeAnalyticsPlugin.wrap` takes. */
export interface TimingOptions {
  /** Whether to measure. An object switches loaders and plugins separately. */
  enable?: boolean | { loader?: boolean; plugin?: boolean };
  /**
   * A `.json` file gets the report, an `.html` file a timeline, and any other file text. By
   * default, text goes to standard output.
   */
  outputFile?: string;
  /** The milliseconds from which a time is shown in yellow. The default is 3000. */
  warnTimeLimit?: number;
  /** The milliseconds from which a time is shown in red. The default is 8000. */
  dangerTimeLimit?: number;
  /** How loaders are listed. */
  loader?: {
    /** Lists loaders by their path, and not by their package name. */
    groupedByAbsolutePath?: boolean;
    /** How many of each loader's slowest resources to list. */
    topResources?: number;
    /** Package names to leave out. */
    exclude?: readonly string[];
  };
  /** How plugins are listed. */
  plugin?: {
    /** Class names to leave out. */
    exclude?: readonly string[];
  };
}

export interface Settings {
  readonly measuresLoaders: boolean;
  readonly measuresPlugins: boolean;
  readonly outputFile: string | undefined;
  readonly limits: { readonly warn: number; readonly danger: number };
  readonly groupsByPath: boolean;
  readonly topResources: number;
  readonly excludedLoaders: readonly string[];
  readonly excludedPlugins: readonly string[];
}

const OBJECT = expecting('an object', isPlainObject);
const TIME = expecting('milliseconds', (it) => typeof it === 'number' && it >= 0);
const NAMES = listOf('names', (it) => typeof it === 'string');

function check(
  path: string,
  given: object | undefined,
  expected: Record<string, Expectation>,
): void {
  checkOptions(NAME, `key in ${path} named`, given ?? {}, expected, (key) => `${path}.${key}`);
}

export function readOptions(options: TimingOptions = {}): Settings {
  if (!OBJECT.accepts(options))
    throw problem(NAME, `options is ${describe(options)}. Give an object.`);
  const flag = options.enable;
  const enable = typeof flag === 'boolean' ? { loader: flag, plugin: flag } : flag;
  check('options', options, {
    enable: expecting('true, false or { loader, plugin }', () => isPlainObject(enable)),
    outputFile: text('a path'),
    warnTimeLimit: TIME,
    dangerTimeLimit: TIME,
    loader: OBJECT,
    plugin: OBJECT,
  });
  check('options.enable', enable, { loader: FLAG, plugin: FLAG });
  check('options.plugin', options.plugin, { exclude: NAMES });
  check('options.loader', options.loader, {
    groupedByAbsolutePath: FLAG,
    topResources: expecting('a whole number', (it) => Number.isInteger(it) && Number(it) >= 0),
    exclude: NAMES,
  });
  return {
    measuresLoaders: enable?.loader ?? true,
    measuresPlugins: enable?.plugin ?? true,
    outputFile: options.outputFile,
    limits: { warn: options.warnTimeLimit ?? 3000, danger: options.dangerTimeLimit ?? 8000 },
    groupsByPath: options.loader?.groupedByAbsolutePath ?? false,
    topResources: options.loader?.topResources ?? 0,
    excludedLoaders: options.loader?.exclude ?? [],
    excludedPlugins: options.plugin?.exclude ?? [],
  };
}
