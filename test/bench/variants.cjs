// One transform, written in five ways. Each loads its own library, so that loading is timed.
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

  'main thread': ({ burn }) => burning({ options: { burn } }),
  worker: ({ burn }) => burning({ options: { burn }, worker: require.resolve('./burn.cjs') }),
};

function burning(rule) {
  class Burn extends require('ploadin').Ploadin {
    setup = (build) => build.rule({ test, code: marker(0), ...rule });
    loader = (context, code) => require('./burn.cjs')({ code, options: context.getOptions() });
  }
  return { plugins: [new Burn()] };
}
