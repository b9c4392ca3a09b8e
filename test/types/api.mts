// Compiled where the package is installed beside one bundler, whose name replaces "webpack".
import type { Compilation, Compiler, Configuration } from 'webpack';
import { Ploadin, type Build, type LoaderContext, type WorkerTransform } from 'ploadin';
import { fromRollup, fromUnplugin } from 'ploadin/compat';
import { extend } from 'ploadin/extend';
import { AsyncHook, PluginSystem, SyncHook, SyncWaterfallHook } from 'ploadin/hooks';
import InstanceManager from 'ploadin/instance-manager';
import { checkPlugin } from 'ploadin/testing';
import { TimeAnalyticsPlugin } from 'ploadin/timing';

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const exactly =
  <Expected,>() =>
  <Actual,>(_value: Actual, ...proof: Same<Actual, Expected> extends true ? [] : [never]) =>
    proof;

class Lines extends Ploadin<{ line: number }> {
  options = { own: true };

  override apply(compiler: Compiler) {
    super.apply(compiler);
  }

  override setup(build: Build<{ line: number }>) {
    build.onAssets(({ records }) => exactly<number>()(records[0].data.line));
    build.resolve(/x/, async ({ request }) => ({ external: request }));
    build.rule({
      test: '**/*.svg',
      issuer: /x/,
      dependency: { not: 'url' },
      type: 'asset',
      generator: {},
    });
    build.virtual(/^~x/, ({ id, query }) => Buffer.from(id + query), { path: (id) => id.slice(1) });
    build.onAssets(
      ({ update, addTag, url, fileOf, warn }) => {
        update('a.js', (old) => ({ code: old.replace('a', 'b') }));
        update('a.bin', (old: string | Buffer) => old);
        addTag('a.html', { tag: 'link', attributes: { href: url(fileOf('a') ?? 'b') } });
        warn('mind this', { file: 'a.js', line: 1 });
      },
      { stage: 'html' },
    );
    build.onEnd(({ stats }) =>
      exactly<number | undefined>()(stats.toJson({ assets: true }).assets?.[0].size),
    );
    exactly<string | undefined>()(build.compiler.options.output.path);
    // @ts-expect-error There is no such stage.
    build.onAssets(() => {}, { stage: 'late' });
  }

  override async loader(context: LoaderContext, content: string) {
    this.record(context, { line: 1 });
    // @ts-expect-error It is not what this class records.
    this.record(context, 'text');
    context.emitFile(`${context.target}.txt`, context.getDependencies().join(), undefined, {
      immutable: true,
    });
    return { code: `import '${context.emitModule('.css', content)}'` };
  }
}

class Bytes extends Ploadin {
  static override raw = true;
  override loader = (_context: LoaderContext, content: string | Buffer) => content;
}

const lines = new Lines();
export const config: Configuration = {
  module: { rules: [{ use: [lines.asLoader, Bytes.asLoader, lines.asLoaderWith({})] }] },
  plugins: [
    new Bytes(),
    extend(lines, {
      async emit(next, compilation) {
        exactly<Compilation>()(compilation);
        await next(compilation);
        // @ts-expect-error It is not a compilation.
        await next('text');
      },
      done: (next) => next(),
      'compilation.processAssets': { stage: 1, around: (_next, assets) => assets['a'].size() },
    }),
  ],
};
// @ts-expect-error There is no such hook.
extend(lines, { emitt() {} });

exactly<Configuration>()(TimeAnalyticsPlugin.wrap(config, { loader: { topResources: 1 } }));
// @ts-expect-error There is no such option.
TimeAnalyticsPlugin.wrap(config, { outputfile: '' });
exactly<number>()(new InstanceManager<Lines>().addInstance(lines));
export const worker: WorkerTransform<number> = ({ code }) => ({ code, data: 1 });
export const defining = () =>
  checkPlugin({
    files: {},
    config: (_name, { exports }) => ({ plugins: [new exports.DefinePlugin({ A: '1' })] }),
  });
export const narrowed = async () => {
  const { problems } = await checkPlugin({
    files: {},
    config: new URL('file:///config.mjs'),
    bundlers: ['rspack', { package: 'webpack-old' }],
    skip: ['watch'],
    ignore: ['*.map', /stats/],
  });
  exactly<string | undefined>()(problems[0]?.plugin);
};
export const checking = () => checkPlugin({ files: {}, config: () => config });

const system = new PluginSystem({
  found: new SyncHook<[string, number]>(),
  saved: new AsyncHook<[boolean], { id: number }>({ id: 1 }),
  sized: new SyncWaterfallHook<{ size: number }>(),
});
const store = system.use({
  name: 'store',
  apis: { count: () => Math.random() },
  hooks: {
    found: (text, line) => void [exactly<string>()(text), exactly<number>()(line)],
    async saved() {
      exactly<{ id: number }>()(this);
    },
    sized: ({ size }) => ({ size: size + 1 }),
  },
});
declare module 'ploadin/hooks' {
  interface PluginApis {
    store: typeof store.apis;
  }
}
exactly<number>()(system.getPluginApis('store').count());
exactly<number>()(system.getPluginApis(store).count());
exactly<{ size: number }>()(system.lifecycle.sized.emit({ size: 1 }));
// @ts-expect-error The arguments are in the wrong order.
system.lifecycle.found.emit(1, 'text');
// @ts-expect-error A waterfall's listener returns the data.
system.use({ name: 'lazy', hooks: { sized() {} } });
// @ts-expect-error There is no such hook.
system.use({ name: 'typo', hooks: { fund() {} } });

const replacing = (options?: { word: string }) => ({ name: 'replacing', options });
export const wrapping: Configuration = {
  plugins: [
    fromRollup(replacing, { word: 'a' }, { filter: { transform: { code: ['a', /b/] } } }),
    fromRollup(replacing(), { key: 'one' }),
    fromUnplugin(
      { raw: (options: { word: string }, meta: { framework: string }) => [{ options, meta }] },
      { word: 'a' },
    ),
  ],
};
// @ts-expect-error The factory has no such option.
fromRollup(replacing, { ward: 'a' });
