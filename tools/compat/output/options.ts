/** The configuration, in the form of Rollup's options. */
import { promises } from 'node:fs';
import type { Build, Compilation } from '../../../adapters/entries/index';
import { unsupported } from '../errors';
import type { Fields } from '../plugins/hook';
import { sanitizeFileName } from './files';

interface Configuration {
  readonly entry: Entries | (() => Entries | Promise<Entries>);
  readonly devtool?: string | false;
  readonly resolve: { symlinks?: boolean };
  readonly output: {
    module?: boolean;
    filename?: unknown;
    chunkFilename?: unknown;
    library?: { name?: unknown };
  };
}

type Entries = Record<string, { import?: string[] }>;

/** The options that change how Rollup works, and never what it makes. */
const WITHOUT_EFFECT = ['cache', 'experimentalCacheExpiry', 'maxParallelFileOps', 'perf'];
const FOR_LOGS = ['onLog', 'onwarn'];

const configurationOf = ({ compiler }: Build): Configuration => compiler.options as never;
const nothing = (): string => '';

/** The request of each entry, by its name. Of several requests, the last gives the entry's exports. */
export async function inputOf(build: Build): Promise<Record<string, string>> {
  const { entry } = configurationOf(build);
  const entries = Object.entries(typeof entry === 'function' ? await entry() : entry);
  return Object.fromEntries(
    entries.flatMap(([name, it]) => (it.import ?? []).slice(-1).map((last) => [name, last])),
  );
}

export function formatOf(build: Build): string {
  if (configurationOf(build).output.module) return 'es';
  return build.env.platform === 'node' ? 'cjs' : 'iife';
}

/** What the hook `outputOptions` gets. */
export function givenOutputOptions(build: Build, compilation: Compilation): Fields {
  const { devtool, output } = configurationOf(build);
  const { getPath } = compilation as unknown as { getPath(path: string, data: object): string };
  const kind = /inline|hidden/.exec(String(devtool))?.[0];
  return {
    dir: getPath.call(compilation, build.compiler.outputPath, {}),
    format: formatOf(build),
    sourcemap: kind ?? Boolean(devtool),
    entryFileNames: patternOf(output.filename, 'entryFileNames'),
    chunkFileNames: patternOf(output.chunkFilename, 'chunkFileNames'),
    name: typeof output.library?.name === 'string' ? output.library.name : undefined,
  };
}

/** What has no counterpart in the configuration has Rollup's default. */
export function normalizedOutputOptions(given: Fields): Fields {
  return readOnly({
    amd: { autoId: false, define: 'define', forceJsExtensionForImports: false, id: undefined },
    assetFileNames: 'assets/[name]-[hash][extname]',
    ...all(['banner', 'footer', 'intro', 'outro'], nothing),
    ...all(
      [
        'dynamicImportInCjs',
        'externalImportAssertions',
        'externalImportAttributes',
        'externalLiveBindings',
      ],
      true,
    ),
    ...all(
      [
        'freeze',
        'hoistTransitiveImports',
        'indent',
        'reexportProtoFromExternal',
        'strict',
        'systemNullSetters',
      ],
      true,
    ),
    ...all(
      [
        'compact',
        'extend',
        'inlineDynamicImports',
        'noConflict',
        'onlyExplicitManualChunks',
        'preserveModules',
      ],
      false,
    ),
    ...all(['sourcemapDebugIds', 'sourcemapExcludeSources', 'validate'], false),
    ...all(
      [
        'file',
        'preserveModulesRoot',
        'sourcemapBaseUrl',
        'sourcemapFile',
        'sourcemapFileNames',
        'sourcemapPathTransform',
      ],
      undefined,
    ),
    esModule: 'if-default-prop',
    experimentalMinChunkSize: 1,
    exports: 'auto',
    generatedCode: all(['arrowFunctions', 'constBindings', 'objectShorthand', 'symbols'], false, {
      reservedNamesAsProps: true,
    }),
    globals: {},
    hashCharacters: 'hex',
    importAttributesKey: 'with',
    interop: () => 'default',
    manualChunks: {},
    minifyInternalExports: given.format === 'es',
    paths: {},
    plugins: [],
    sanitizeFileName,
    sourcemapIgnoreList: (path: string) => path.includes('node_modules'),
    virtualDirname: '_virtual',
    ...given,
  });
}

export function normalizedInputOptions(
  build: Build,
  { input, plugins }: Fields,
  onLog: unknown,
): Fields {
  return readOnly({
    input,
    plugins,
    onLog,
    fs: promises,
    preserveSymlinks: configurationOf(build).resolve.symlinks === false,
    external: failing(
      'The option "external"',
      'this.resolve() tells whether an import is external.',
    ),
    cache: undefined,
    context: 'undefined',
    ...all(
      ['experimentalLogSideEffects', 'jsx', 'perf', 'shimMissingExports', 'strictDeprecations'],
      false,
    ),
    experimentalCacheExpiry: 10,
    logLevel: 'info',
    makeAbsoluteExternalsRelative: 'ifRelativeSource',
    maxParallelFileOps: 1000,
    moduleContext: () => 'undefined',
    preserveEntrySignatures: 'exports-only',
    treeshake: {
      ...all(
        [
          'annotations',
          'propertyReadSideEffects',
          'tryCatchDeoptimization',
          'unknownGlobalSideEffects',
        ],
        true,
      ),
      correctVarValueBeforeDeclaration: false,
      manualPureFunctions: [],
      moduleSideEffects: () => true,
    },
  });
}

/** Makes what checks the options that a hook has changed or returned. The bundler would not follow them. */
export function unchangedFrom(options: Fields): (returned: unknown) => Fields {
  const partsOf = (value: unknown): unknown[] =>
    typeof value === 'object' && value ? Object.entries(value).flat() : [value];
  const before = new Map(Object.entries(options).map(([name, it]) => [name, partsOf(it)]));
  return (returned) => {
    const after = (returned || options) as Fields;
    for (const name of new Set([...before.keys(), ...Object.keys(after)])) {
      const [old = [undefined], now] = [before.get(name), partsOf(after[name])];
      const isSame = old.length === now.length && old.every((it, index) => it === now[index]);
      if (!isSame && ![...WITHOUT_EFFECT, ...FOR_LOGS].includes(name)) throw changed(name);
    }
    return after;
  };
}

function readOnly(options: Fields): Fields {
  return new Proxy(options, {
    set(_options, name: string, value) {
      if (options[name] !== value && name in options) throw changed(name);
      return Reflect.set(options, name, value);
    },
  });
}

function changed(name: string): Error {
  const remedy =
    "Say the same in the bundler's configuration, and take that hook out of the plugin.";
  return unsupported(`A change of the option "${name}"`, remedy);
}

function patternOf(template: unknown, name: string): unknown {
  if (typeof template !== 'string')
    return failing(`The option "${name}", beside a function in the configuration,`);
  return template.replace(/\[(?:content|chunk|full)hash/g, '[hash').replaceAll('[id]', '[name]');
}

function failing(what: string, remedy?: string): () => never {
  return () => {
    throw unsupported(what, remedy);
  };
}

function all(names: readonly string[], value: unknown, more?: Fields): Fields {
  return { ...Object.fromEntries(names.map((name) => [name, value])), ...more };
}
