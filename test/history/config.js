// The build that histories are played on.
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { Ploadin } from 'ploadin';
import { ENTRIES, PLUGIN_FILE } from './histories.js';

const require = createRequire(import.meta.url);

const wordsIn = (records) => records.map(({ data }) => data);
const named = (records, pattern) => [...new Set(wordsIn(records))].filter((it) => pattern.test(it));

/** The code of each derived module. The last two import the files that records name. */
const DERIVE = {
  'virtual:words': (records) => `log("words ${wordsIn(records)}");`,
  'virtual:words.css': (records) =>
    named(records, /^s\d/)
      .map((it) => `@import "./${it}.css";`)
      .join('') + `a { content: "words ${wordsIn(records)}" }`,
  'virtual:pull': (records) =>
    named(records, /^m\d/)
      .map((it) => `require("./${it}.js");`)
      .join(''),
};

/** A family: how often the word in the id has been recorded. */
function count({ id, query, records }) {
  const text = `${id}${query} ${wordsIn(records).filter((it) => id.includes(`/${it}.`)).length}`;
  return id.endsWith('.css') ? `a { content: "${text}" }` : `log("${text}");`;
}

/** Scripts with some words have a side stylesheet, which says what they log. */
function sideOf(script) {
  const logged = /@t(?:wo|hree)[^]*log\("(.*)"\)/.exec(script)?.[1];
  return logged && `a { content: "beside ${logged} ${script.match(/@\w+/g).length}" }`;
}

/** Emits what it has recorded, in all and by chunk. */
class Collector extends Ploadin {
  /** `members` become methods. In fields, their closures would keep modules out of the cache. */
  static with(label, code, members, fields) {
    class Collecting extends Collector {}
    Object.assign(Collecting.prototype, members);
    return Object.assign(new Collecting(), { label, code }, fields);
  }

  setup(build) {
    build.rule({ test: /\.(js|css|html)$/, code: this.code, include: build.compiler.context });
    for (const [id, derive] of Object.entries(this.derive ?? {})) {
      build.virtual(id, ({ records }) => derive(records));
    }
    if (this.derive) build.virtual(/^~count\//, count);
    this.more?.(build);
    build.onAssets(({ records, chunks, emit }) => {
      const list = (all) => all.map(({ resource, data }) => `${basename(resource)} ${data}`);
      const byChunk = chunks.map((chunk) => `${chunk.name ?? ''}: ${list(chunk.records)}`);
      emit(`${this.label}.json`, JSON.stringify([list(records), byChunk.sort()]));
    });
  }
}

/** A build's sources with the plugins' work done. `records` are those of its clean build. */
export function withoutPlugin({ files, key, choices, records }) {
  const fileOf = (id) =>
    id.replace(/virtual:(\w+)(\.css)?/g, (_, name, css) => `./${name}${css ?? '.js'}`);
  const data = records.map((line) => ({ data: line.split(' ')[1] }));
  const made = {};
  const asFile = (request) => {
    const [id, query = ''] = request.split(/(?=\?)/);
    const name = `./count-${query.slice(1)}-${basename(id)}`;
    made[name] = count({ id, query, records: data });
    return name;
  };
  for (const [name, given] of Object.entries(files)) {
    const text = fileOf(given)
      .replaceAll('KEY', key)
      .replaceAll('OPTION', choices.option)
      .replaceAll('FIELD', choices.field + choices.code)
      .replaceAll('"routed"', choices.route === 'external' ? '"os"' : `"./${choices.route}"`)
      .replace(/~count[^"]+/g, asFile);
    const side = sideOf(text);
    made[name] = side ? `import "./${name}.side.css";${text}` : text;
    if (side) made[`${name}.side.css`] = side;
  }
  return Object.fromEntries([
    ...Object.entries(made),
    ...Object.entries(DERIVE).map(([id, derive]) => [fileOf(id), derive(data)]),
  ]);
}

/** In place of records: the modules that would have them, as the bundler lists them. */
function listModules(compiler) {
  compiler.hooks.thisCompilation.tap('list', (compilation) => {
    const namesOf = (modules) =>
      [...modules]
        .flatMap((module) => module.modules ?? [module])
        .flatMap(({ resource }) =>
          resource?.startsWith(compiler.context) ? basename(resource) : [],
        )
        .sort();
    compilation.hooks.processAssets.tap('list', () => {
      const { chunks, chunkGraph, modules } = compilation;
      const byChunk = [...chunks].map((it) => `${namesOf(chunkGraph.getChunkModulesIterable(it))}`);
      // webpack lists the stylesheets that loaders imported, but only in the build that ran them.
      const all = namesOf(modules).filter((name) => compiler.rspack || !name.includes('.css'));
      const text = JSON.stringify([[...new Set(all)], byChunk.sort()]);
      compilation.emitAsset('modules.json', new compiler.webpack.sources.RawSource(text));
    });
  });
}

/** Has `options` as its key. It routes an import, adds an entry and updates the entries' scripts. */
function router({ route, option }) {
  return Collector.with(
    'routed',
    'OPTION',
    {
      more({ resolve, entry, onAssets }) {
        const { options } = this;
        resolve('routed', () =>
          options.route === 'external' ? { external: 'commonjs os' } : `./${options.route}`,
        );
        entry('./first.js');
        onAssets(({ names, records, update }) => {
          for (const name of names.filter((it) => ENTRIES.includes(it)))
            update(name, (old) => `${old}\n;log("updated ${records.length}");`);
        });
      },
      loader(context, content) {
        this.record(context, this.options.option);
        return content.replaceAll('OPTION', this.options.option);
      },
    },
    { options: { route, option } },
  );
}

/** Has no cache key. Its word is made of a field, and of a text in the file that makes it. */
function unkeyed({ choices, isClean }, folder) {
  const make = (text) => {
    function loader(context, content) {
      this.record(context, this.field + text);
      return content.replaceAll('FIELD', this.field + text);
    }
    return Collector.with('unkeyed', 'FIELD', { loader }, { field: choices.field });
  };
  return isClean ? make(choices.code) : require(join(folder, PLUGIN_FILE))(make);
}

/** The bundlers' own caches do not notice another alias or external, so users name a version. */
function versioned({ alias, isOuterExternal }, exports) {
  const version = `${alias} ${isOuterExternal}`;
  if (!exports.rspackVersion) return { cache: { version } };
  const cache = { type: 'persistent', version };
  return exports.rspackVersion.startsWith('1.') ? { experiments: { cache } } : { cache };
}

/**
 * `state.key` is the cache key, which one instance writes into modules and records. `state.choices`
 * is read once, but for the entries that an entry function gives.
 */
export function historyConfig(setting, state, { folder, exports }) {
  const { mode, splitsChunks, hasEntryFunction, hasPage, hasNoPlugin } = setting;
  const { choices } = state;
  const entry = () =>
    Object.fromEntries(
      state.choices.entries.map((name) => [
        basename(name, '.js'),
        [...(hasNoPlugin ? ['./first.js'] : []), `./${name}`],
      ]),
    );
  const Extract = exports.CssExtractRspackPlugin ?? require('mini-css-extract-plugin');
  const words = Collector.with('words', '/* @', {
    derive: DERIVE,
    loader(context, content) {
      for (const [, word] of content.matchAll(/ @(\w+)/g)) this.record(context, word);
      const side = sideOf(content);
      if (side) return `import ${JSON.stringify(context.emitModule('.css', side))};${content}`;
    },
  });
  const keyed = Collector.with('keyed', 'KEY', {
    cacheKey: () => state.key,
    loader(context, content) {
      this.record(context, state.key);
      return content.replaceAll('KEY', state.key);
    },
  });
  const use = [Extract.loader, require.resolve('css-loader')];
  return {
    mode,
    devtool: false,
    target: 'node',
    entry: hasEntryFunction ? entry : entry(),
    resolve: { alias: { aliased: join(folder, choices.alias), outer: join(folder, 'outer.js') } },
    externals: choices.isOuterExternal ? { outer: 'commonjs os' } : {},
    ...(!state.isClean && versioned(choices, exports)),
    output: { filename: '[name].js', chunkFilename: 'chunk-[id].js' },
    optimization: {
      minimize: false,
      emitOnErrors: true,
      splitChunks: splitsChunks && { chunks: 'all', minSize: 0, minChunks: 2 },
    },
    module: { rules: [{ test: /\.css$/, type: 'javascript/auto', use }] },
    plugins: [
      new Extract({ ignoreOrder: true, runtime: false }),
      new exports.DefinePlugin({ DEFINED: JSON.stringify(choices.defined) }),
      ...(hasPage
        ? [new (require('html-webpack-plugin'))({ template: './page.html', inject: false })]
        : []),
      ...(hasNoPlugin ? [listModules] : [words, keyed, router(choices), unkeyed(state, folder)]),
    ],
  };
}
