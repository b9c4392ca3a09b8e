/** The configuration of `assets.bundle`: the project's, for another target and with one entry. */
import { posix } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { BundledScript } from '../../core/assets/bundle';
import { fileOfName } from '../../core/bundler/asset-names';
import type { NativeClasses, NativeCompiler } from '../../core/bundler/native';
import { isPlainObject, withoutUndefined } from '../../core/helpers/values';
import { externalOf, type Answer, type Import } from '../../core/resolving/externals';
import { withDefaults, type Options } from './defaults';
import type { Presets } from './environment';
import { listedExternals } from './listed-externals';

/** The settings of `output` that name and locate files. The others say how a script is loaded. */
const OF_FILES =
  /^(path|publicPath|workerPublicPath|pathinfo|trustedTypes|hash\w+|devtool\w+|strict\w+|(assetModule|webassemblyModule|sourceMap)Filename)$/;
/** The types of external that a classic script can have with no wrapper. */
const IN_SCRIPT = /^(var|global|this|self|window|promise|import|commonjs[\w-]*|node-commonjs)$/;

export function optionsOfBundle(
  parent: NativeCompiler,
  { name, request, filename }: BundledScript,
): ReturnType<typeof withDefaults> {
  const given = parent.options as object as Record<string, Options>;
  const { mode, target, output } = parent.options;
  const { node, bun, deno, electron } = (given as Presets).externalsPresets ?? {};
  const isOnNode = Boolean(node || bun || deno || electron);
  const { uniqueName } = output;

  const { options: base } = withDefaults(parent, {
    mode,
    target,
    experiments: { outputModule: given.experiments!.outputModule },
    output: { uniqueName, module: output.module, chunkFormat: given.output!.chunkFormat },
  });
  const { dir, ext } = posix.parse(fileOfName(filename));
  const chunkFilename = posix.join(dir, `[id].[contenthash:8]${ext}`);
  const { options: own, platform } = withDefaults(parent, {
    mode,
    target: isOnNode ? (node && !bun && !deno && target) || 'node' : 'webworker',
    entry: { [name]: request },
    output: { uniqueName, filename, chunkFilename, module: false },
  });
  const moved = (key: string): Options =>
    withOtherDefaults(given[key], base[key], own[key]) as Options;

  const ofFiles = Object.entries(moved('output')).filter(([key]) => OF_FILES.test(key));
  const { document } = (own.output as Options).environment as Options;
  const module = moved('module');
  const parser = module.parser as Record<string, Options>;
  const options = {
    ...Object.fromEntries(
      ['resolve', 'node', 'loader', 'externalsPresets'].map((it) => [it, moved(it)]),
    ),
    target: own.target,
    entry: own.entry,
    output: {
      ...(own.output as Options),
      ...Object.fromEntries(ofFiles),
      // A worker runs in the browsers that the page is for.
      environment: { ...(given.output!.environment as Options), document },
    },
    // The result is one file.
    module: {
      ...module,
      parser: { ...parser, javascript: { ...parser.javascript, dynamicImportMode: 'eager' } },
    },
    // `nodeEnv`, `dotenv`, `buildHttp` and `threads` are off, since the child has inherited their plugins.
    optimization: {
      ...given.optimization,
      splitChunks: false,
      runtimeChunk: false,
      nodeEnv: false,
    },
    experiments: {
      ...given.experiments,
      outputModule: false,
      lazyCompilation: undefined,
      buildHttp: undefined,
      threads: undefined,
    },
    dotenv: false,
    cache: false,
    performance: false,
    // A worker has none of a page's globals.
    externals: isOnNode ? externalsOfScript(parent) : undefined,
    externalsType: typeInScript(parent.options.externalsType),
  };
  return { options, platform };
}

/** Keeps what the user has set. Whatever has the default of `base` gets that of `own`. */
function withOtherDefaults(given: unknown, base: unknown, own: unknown): unknown {
  if (!isPlainObject(given) || !isPlainObject(own))
    return isDeepStrictEqual(given, base) ? own : given;
  const fields = Object.keys({ ...given, ...own }).map((key) => [
    key,
    withOtherDefaults(given[key], (Object(base) as Options)[key], own[key]),
  ]);
  return withoutUndefined(Object.fromEntries(fields));
}

function typeInScript(type = 'var'): string {
  return IN_SCRIPT.test(type) ? type : 'commonjs';
}

/** Those of the configuration and of its ExternalsPlugins. */
function externalsOfScript(parent: NativeCompiler): unknown {
  const listed = listedExternals(parent as NativeCompiler & { webpack: NativeClasses });
  const lists = [...listed, { items: parent.options.externals }].filter(({ items }) => items);
  const retyped = (value: unknown): unknown => {
    if (Array.isArray(value)) return [retyped(value[0]), ...value.slice(1)];
    return typeof value === 'string' ? value.replace(/^[a-z\d-]+(?= )/, typeInScript) : value;
  };
  const item = (found: Import, answer: Answer): void =>
    void externalOf(lists, found).then(
      ([value, type]) => answer(null, retyped(value), type && typeInScript(type)),
      answer,
    );
  return lists.length > 0 ? item : undefined;
}
