// A project with some features in one situation, and its starts.
import { mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { followPackagesByVersion } from '../../tools/testing/bundlers/webpack.ts';
import { cssExtraction, require } from '../matrix.js';
import { backdate } from '../support/backdate.js';
import { diskCache } from '../support/compiler.js';
import { scratchFolder, untilQuiet } from '../support/scratch.js';
import { FEATURES, install } from './features.js';
import { DEFAULT_FILES } from './situations.js';

export class TableProject {
  start = 0;

  constructor(bundler, situation, names) {
    Object.assign(this, { bundler, situation, names });
    const scratch = scratchFolder();
    this.folder = situation.folder?.(scratch) ?? join(scratch, 'app');
    this.featureFolder = situation.featureFolder ?? 'features';
    this.libraries = situation.libraries?.() ?? [require('ploadin')];
    const imports = names.map((it) => `import _${it} from "./${this.featureFolder}/${it}.js";`);
    const subject = `${imports.join('\n')}\nexport default { ${names.map((it) => `${it}: _${it}`)} };`;
    this.#write({
      'package.json': '{}',
      'subject.js': subject,
      ...DEFAULT_FILES,
      ...situation.files,
    });
    this.#writeOfFeatures((it, name) => ({
      [`${name}.js`]: it.code ?? 'export default null',
      ...it.files,
    }));
  }

  pathOf = (name) => join(realpathSync(this.folder), this.featureFolder, name);

  /** Starts a watching compiler on the cache of the last start, and closes it when it has settled. */
  async build() {
    if (++this.start === 2) {
      this.folder = this.situation.between?.(this.folder) ?? this.folder;
      this.#writeOfFeatures((it) => it.later);
    }
    const [notes, logged] = [[], []];
    const cacheOf = (name) =>
      diskCache(this.bundler, join(this.folder, '.cache', name), {
        portable: this.situation.isPortable,
      });
    const given = this.#configure({ note: (it) => notes.push(it), logged, cacheOf });
    const configs = [given].flat();
    const rebuilds = this.names.some((name) => FEATURES[name].rebuilds);
    const hasSettled = () =>
      !rebuilds || notes.filter((it) => it === 'settled').length >= configs.length;
    const compiler = require(this.bundler.package)(given);
    const stats = await new Promise((resolve, reject) => {
      compiler.watch({ ignored: /./ }, (error, done) => {
        if (error) reject(error);
        else if (hasSettled()) resolve(done.stats?.[0] ?? done);
      });
    });
    const report = reportOf(stats);
    await new Promise((resolve) => compiler.close(resolve));
    if (this.bundler.name === 'rspack') await untilQuiet(join(this.folder, '.cache'));
    return { ...report, logged: [...logged, ...report.logged], notes, config: configs[0] };
  }

  /** The errors of a single run with no cache. */
  async errors() {
    const compiler = require(this.bundler.package)(this.#configure({}));
    const stats = await promisify(compiler.run).call(compiler);
    const { errors } = reportOf(stats.stats?.[0] ?? stats);
    await promisify(compiler.close).call(compiler);
    return errors;
  }

  #configure({ note = () => {}, logged = [], cacheOf = () => ({ cache: false }) }) {
    const { bundler, situation, libraries, start, pathOf, folder } = this;
    const exports = require(bundler.package);
    const fields = { start, note, pathOf, isOnlyInUse: situation.isOnlyInUse };
    const installed = this.names.map((name, index) =>
      install(name, libraries[index % libraries.length], fields),
    );
    const listen = (compiler) =>
      compiler.hooks.infrastructureLog.tap(
        'table',
        (_name, _type, args) => logged.push(`${args}`) > 0,
      );
    const untraced = bundler.name === 'webpack' ? [followPackagesByVersion] : [];
    const modules = ['node_modules', ...require.resolve.paths('package')];
    const another = (name) => {
      const css = cssExtraction(exports, { runtime: false });
      const asText = { test: /\.css$/, loader: 'css-loader', options: { exportType: 'string' } };
      const rules = [
        situation.isBuiltAside ? asText : css.rule,
        { test: /\.png$/, type: 'asset/resource' },
      ];
      return {
        name,
        context: folder,
        mode: 'development',
        devtool: false,
        target: 'node',
        entry: './index.js',
        output: { path: join(folder, `${name}-${start}`), publicPath: '/static/' },
        optimization: { minimize: false, emitOnErrors: true },
        resolveLoader: { modules },
        module: { rules: [...rules, ...installed.flatMap((it) => it.rules)] },
        plugins: [listen, ...untraced, css.plugin, ...installed.flatMap((it) => it.plugins)],
        ...cacheOf(name),
      };
    };
    const config = another('main');
    return situation.config?.(config, { bundler, exports, libraries, another }) ?? config;
  }

  #writeOfFeatures(filesOf) {
    for (const name of this.names)
      this.#write(filesOf(FEATURES[name], name) ?? {}, this.featureFolder);
  }

  #write(files, below = '.') {
    for (const [name, content] of Object.entries(files)) {
      const path = join(this.folder, below, name);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, content);
      if (this.start === 0) backdate(path);
    }
  }
}

/** What a build and its children have to say. */
function reportOf(stats) {
  const wanted = { all: false, errors: true, warnings: true, logging: 'warn' };
  const withChildren = (it) => [it, ...(it.children ?? []).flatMap(withChildren)];
  // rspack 1.7 and 2.3 show a child's messages only in its own stats.
  const all = withChildren(stats.compilation).map((it) => it.getStats().toJson(wanted));
  const messages = (key) =>
    all.flatMap((it) => it[key]).map(({ message }) => message.replace(/\s*\n\s*│?\s*/g, ' '));
  const logs = all.flatMap(({ logging }) => Object.values(logging ?? {}));
  const logged = logs.flatMap(({ entries }) => entries.map(({ message }) => message));
  return { errors: messages('errors'), warnings: messages('warnings'), logged };
}
