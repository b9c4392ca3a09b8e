/** Workarounds for published loaders that break when a plugin's rule adds a loader beside them. */
import { beforeLoaders, LAST, withLoaderList } from '../../core/bundler/hooks';
import type {
  NativeClasses,
  NativeCompiler,
  NativeContext,
  NativeLoader,
} from '../../core/bundler/native';
import { useItems } from '../../core/bundler/use-items';
import type { EntryOptions } from '../../core/instance/link';
import { watchOutput } from '../../core/loader/run';
import { checksTypes, isTemplateLoader, knownPackages, sendsLoadersAway } from './known-packages';
import { serveTypeCheck } from './type-check';

const optionsOf = ({ options }: NativeLoader): Partial<EntryOptions> => Object(options);

export function workAroundOtherLoaders(
  compiler: NativeCompiler & { webpack: NativeClasses },
): void {
  const named = [...useItems(compiler.options.module.rules)].map(({ item }) => String(item.loader));
  if (named.some(checksTypes)) serveTypeCheck(compiler);

  const hasThreads = named.some(sendsLoadersAway);
  const told = new Set<string>();
  const tell = (plugin: string): void => {
    if (told.size === told.add(plugin).size) return;
    compiler
      .getInfrastructureLogger(plugin)
      .info(
        'The modules of this plugin are built without thread-loader, because the plugin exists only on the main thread. To keep the threads, give its rule enforce: "post".',
      );
  };

  compiler.hooks.compilation.tap('ploadin', (compilation) => {
    const buildsTemplates = knownPackages.keepsOwnCache(compilation.compiler);
    if (!hasThreads && !buildsTemplates) return;
    beforeLoaders(compilation, compiler.webpack, { name: 'ploadin', stage: LAST }, (context) => {
      if (hasThreads) withLoaderList(context, (loaders) => stayOnMainThread(loaders, tell));
      if (buildsTemplates) keepTemplateCompiled(context);
    });
  });
}

/** The instance exists on the main thread alone, and its author cannot move the host's loaders. */
function stayOnMainThread(loaders: readonly NativeLoader[], tell: (plugin: string) => void): void {
  const index = loaders.findIndex(({ path }) => sendsLoadersAway(path));
  const ours =
    index < 0
      ? undefined
      : loaders
          .slice(index)
          .map(optionsOf)
          .find((it) => it.fromSetup);
  if (!ours || loaders[index]!.pitchExecuted) return;
  loaders[index]!.pitchExecuted = true;
  tell(ours.ploadin!.name);
}

/** A template is compiled as without our loaders, unless one of them has made a script of it. */
function keepTemplateCompiled(context: NativeContext): void {
  let isMarkup = true;
  watchOutput(context, (content) => (isMarkup = /^\s*</.test(content.toString())));
  const { getOptions } = context;
  context.getOptions = (...args) => {
    const options = getOptions.apply(context, args);
    const current = context.loaders[context.loaderIndex]!;
    const forces =
      isMarkup &&
      isTemplateLoader(current.path, context.resourcePath) &&
      context.loaders.every((it) => it === current || optionsOf(it).ploadin);
    return forces ? { ...options, force: true } : options;
  };
}
