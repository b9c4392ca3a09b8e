// One transform, written in several ways. Each loads its own library, so that loading is timed.
const { join } = require('node:path');
const { marker, stamp, transform } = require('./transform.cjs');

const test = /\.js$/;
const each = (count, make) => Array.from({ length: count }, (_, index) => make(index));

module.exports = {
  'no plugin': () => ({}),

  'hand-written loader': ({ count, words }) => ({
    rules: each(count, (index) => ({
      test,
      use: [{ loader: require.resolve('./loader.cjs'), options: { index, words } }],
    })),
  }),

  // rspack keeps other modules out of JavaScript: the limit for a transform that is written in it.
  'filtered loader': ({ count, words }) => ({
    rules: each(count, (index) => {
      const loader = require.resolve('./loader.cjs');
      return {
        test,
        use: [{ loader, options: { index, words }, codeFilter: marker(index, words) }],
      };
    }),
  }),

  // The same work as build.rule, as a careful author would do it on webpack.
  'unplugin, recording'({ count, words }) {
    const plugin = require('unplugin').createWebpackPlugin(({ index }) => ({
      name: `stamp-${index}`,
      transform: {
        filter: { id: test, code: marker(index, words) },
        handler(code) {
          const { _module } = this.getNativeBuildContext().loaderContext;
          _module.buildInfo[`found${index}`] = { length: code.length };
          return code + stamp(index);
        },
      },
      webpack: (compiler) => emitFound(compiler, index),
    }));
    return { plugins: each(count, (index) => plugin({ index })) };
  },

  unplugin({ count, words, bundler }) {
    const { createUnplugin } = require('unplugin');
    const plugin = createUnplugin(({ index }) => ({
      name: `stamp-${index}`,
      transform: {
        filter: { id: test, code: marker(index, words) },
        handler: (code) => code + stamp(index),
      },
    }));
    return { plugins: each(count, (index) => plugin[bundler]({ index })) };
  },

  asLoader({ count, words }) {
    class Stamp extends require('ploadin').Ploadin {
      loader(context, content) {
        return transform(content, context.getOptions());
      }
    }
    const plugins = each(count, () => new Stamp());
    return {
      plugins,
      rules: plugins.map((it, index) => ({ test, use: [it.asLoaderWith({ index, words })] })),
    };
  },

  'build.rule'({ count, words }) {
    class Stamp extends require('ploadin').Ploadin {
      setup(build) {
        build.rule({ test, code: marker(this.index, words) });
        build.onAssets(({ records, emit }) =>
          emit(`records-${this.index}.json`, JSON.stringify(records.map((it) => it.data))),
        );
      }
      loader(context, content) {
        this.record(context, { length: content.length });
        return content + stamp(this.index);
      }
    }
    return { plugins: each(count, (index) => Object.assign(new Stamp(), { index })) };
  },

  'build.rule with Babel'(job) {
    // By a computed path, or the other variants would follow it too.
    require(join(__dirname, '../hosts/babel-engine.cjs'));
    return module.exports['build.rule'](job);
  },

  "unplugin's adapter": ({ hooks, bundler, context }) => ({
    plugins: [asUnplugin(hooks, context)[bundler]()],
  }),
  fromUnplugin: ({ hooks, context }) => ({
    plugins: [require('ploadin/compat').fromUnplugin(asUnplugin(hooks, context))],
  }),

  'stateful: false': ({ hooks, context }) => ({
    plugins: [
      require('ploadin/compat').fromUnplugin(asUnplugin(hooks, context), {}, { stateful: false }),
    ],
  }),

  'main thread': ({ burn }) => burning({ options: { burn } }),
  worker: ({ burn }) => burning({ options: { burn }, worker: require.resolve('./burn.cjs') }),
};

/** One unplugin, for two adapters. */
function asUnplugin(hooks, context) {
  const HOOKS = {
    'a code filter': {
      transform: { filter: { id: test, code: marker(0) }, handler: (code) => code + stamp(0) },
    },
    'no filter': {
      transform: (code) => (code.includes(marker(0)) ? code + stamp(0) : null),
    },
    'a bare resolveId': {
      resolveId: (source) => (source === './m0.js' ? join(context, 'stamped.js') : null),
    },
  };
  return require('unplugin').createUnplugin(() => ({ name: 'stamp', ...HOOKS[hooks] }));
}

function emitFound(compiler, index) {
  compiler.hooks.thisCompilation.tap('found', (compilation) =>
    compilation.hooks.finishModules.tap('found', (modules) => {
      const found = [...modules]
        .filter(({ buildInfo }) => buildInfo[`found${index}`])
        .sort((a, b) => (a.resource < b.resource ? -1 : 1))
        .map(({ buildInfo }) => buildInfo[`found${index}`]);
      const source = new compiler.webpack.sources.RawSource(JSON.stringify(found));
      compilation.emitAsset(`records-${index}.json`, source);
    }),
  );
}

function burning(rule) {
  class Burn extends require('ploadin').Ploadin {
    setup = (build) => build.rule({ test, code: marker(0), ...rule });
    loader = (context, code) => require('./burn.cjs')({ code, options: context.getOptions() });
  }
  return { plugins: [new Burn()] };
}
