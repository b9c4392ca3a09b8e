// The build that histories are played on.
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { Ploadin } from 'ploadin';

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
  constructor(label, code, members) {
    super();
    Object.assign(this, { label, code }, members);
  }

  setup(build) {
    build.rule({ test: /\.(js|css)$/, code: this.code, include: build.compiler.context });
    for (const [id, derive] of Object.entries(this.derive ?? {})) {
      build.virtual(id, ({ records }) => derive(records));
    }
    if (this.derive) build.virtual(/^~count\//, count);
    build.onAssets(({ records, chunks, emit }) => {
      const list = (all) => all.map(({ resource, data }) => `${basename(resource)} ${data}`);
      const byChunk = chunks.map((chunk) => `${chunk.name ?? ''}: ${list(chunk.records)}`);
      emit(`${this.label}.json`, JSON.stringify([list(records), byChunk.sort()]));
    });
  }
}

/** A build's sources with the plugins' work done. `records` are those of its clean build. */
export function withoutPlugin({ files, key, records }) {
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

/** `state.key` is the cache key, which one instance writes into modules and records. */
export function historyConfig({ mode, splitsChunks, entries, hasNoPlugin }, state, exports) {
  const Extract = exports.CssExtractRspackPlugin ?? require('mini-css-extract-plugin');
  const words = new Collector('words', '/* @', {
    derive: DERIVE,
    loader(context, content) {
      for (const [, word] of content.matchAll(/ @(\w+)/g)) this.record(context, word);
      const side = sideOf(content);
      if (side) return `import ${JSON.stringify(context.emitModule('.css', side))};${content}`;
    },
  });
  const keyed = new Collector('keyed', 'KEY', {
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
    entry: Object.fromEntries(entries.map((name) => [basename(name, '.js'), `./${name}`])),
    output: { filename: '[name].js', chunkFilename: 'chunk-[id].js' },
    optimization: {
      minimize: false,
      emitOnErrors: true,
      splitChunks: splitsChunks && { chunks: 'all', minSize: 0, minChunks: 2 },
    },
    module: { rules: [{ test: /\.css$/, type: 'javascript/auto', use }] },
    plugins: [
      new Extract({ ignoreOrder: true, runtime: false }),
      ...(hasNoPlugin ? [listModules] : [words, keyed]),
    ],
  };
}
