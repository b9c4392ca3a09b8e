import { describe, problem } from '../../core/helpers/errors';
import { refuseUnknownKeys } from '../../core/helpers/suggest';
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

type Check = readonly [wanted: string, isValid: (value: unknown) => boolean];
interface Shape {
  readonly [key: string]: Check | Shape;
}

const FLAG: Check = ['true or false', (value) => typeof value === 'boolean'];
const TIME: Check = ['milliseconds', (value) => typeof value === 'number' && value >= 0];
const NAMES: Check = [
  'a list of names',
  (value) => Array.isArray(value) && value.every((name) => typeof name === 'string'),
];
const SHAPE: Shape = {
  enable: { loader: FLAG, plugin: FLAG },
  outputFile: ['a path', (value) => typeof value === 'string' && value !== ''],
  warnTimeLimit: TIME,
  dangerTimeLimit: TIME,
  loader: {
    groupedByAbsolutePath: FLAG,
    topResources: ['a whole number', (value) => Number.isInteger(value) && Number(value) >= 0],
    exclude: NAMES,
  },
  plugin: { exclude: NAMES },
};

export function readOptions(options: TimingOptions = {}): Settings {
  const flag = options?.enable;
  const enable = typeof flag === 'boolean' ? { loader: flag, plugin: flag } : flag;
  check(isPlainObject(options) ? { ...options, enable } : options, SHAPE, 'options');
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

function check(value: unknown, expected: Check | Shape, path: string): void {
  if (value === undefined) return;
  const refuse = (wanted: string): Error =>
    problem(NAME, `${path} is ${describe(value)}. Give ${wanted}.`);
  if (Array.isArray(expected)) {
    if (!expected[1](value)) throw refuse(expected[0]);
    return;
  }
  if (!isPlainObject(value)) {
    throw refuse(path === 'options.enable' ? 'true, false or { loader, plugin }' : 'an object');
  }
  refuseUnknownKeys(NAME, `key in ${path} named`, value, Object.keys(expected));
  for (const [key, inner] of Object.entries(expected)) check(value[key], inner, `${path}.${key}`);
}
