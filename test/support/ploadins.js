import { Ploadin } from 'ploadin';

/** An instance of a new class named Probe, with these methods. */
export function probe(methods, statics) {
  class Probe extends Ploadin {}
  Object.assign(Probe.prototype, methods);
  Object.assign(Probe, statics);
  return new Probe();
}

/** A new class whose loader appends a word to what a module exports. */
export function appender(Base = Ploadin) {
  return class Append extends Base {
    constructor(word) {
      super();
      this.word = word;
    }
    loader(_context, content) {
      return `${content}module.exports += ${JSON.stringify(this.word)};`;
    }
  };
}

/** A plugin that runs a child compiler on one entry in every build. */
export function childCompiler(entry) {
  return (compiler) => {
    compiler.hooks.make.tapAsync('Child', (compilation, done) => {
      const child = compilation.createChildCompiler('child', { filename: 'child.js' }, [
        new compiler.webpack.EntryPlugin(compiler.context, entry, { name: 'child' }),
        new compiler.webpack.library.EnableLibraryPlugin('commonjs2'),
      ]);
      child.runAsChild((error) => done(error));
    });
  };
}

/** Loaders that build other modules, as files for a project. */
export const INDIRECT_LOADERS = {
  // Stands in for a module by importing the file that its first line names.
  'import-loader.cjs': `module.exports = async function (source) {
    const exports = await this.importModule(/use (\\S+)/.exec(source)[1]);
    return 'module.exports = ' + JSON.stringify(exports);
  };`,
  // Runs a child compiler and keeps nothing of it; with "?late", after an await.
  'child-loader.cjs': `module.exports = async function (source) {
    const { _compilation: compilation, _compiler: { webpack }, context } = this;
    if (this.resourceQuery === '?late') await new Promise((resolve) => setTimeout(resolve, 5));
    const child = compilation.createChildCompiler('inner', { filename: 'inner.js' }, [
      new webpack.EntryPlugin(context, /use (\\S+)/.exec(source)[1], { name: 'inner' }),
      new webpack.library.EnableLibraryPlugin('commonjs2'),
    ]);
    const made = await new Promise((resolve, reject) =>
      child.compile((error, made) => (error ? reject(error) : resolve(made))));
    for (const file of made.fileDependencies) if (file.endsWith('.js')) this.addDependency(file);
    return '';
  };`,
};

export const INDIRECT_RULES = [
  { test: /\.import$/, use: './import-loader.cjs' },
  { test: /\.child$/, use: './child-loader.cjs' },
];

/** copy-webpack-plugin waits for a file snapshot, and rspack 1.7 and 2.3 never answer. */
export function answerSnapshots(compiler) {
  if (!compiler.rspack) return;
  compiler.hooks.thisCompilation.tap('answerSnapshots', ({ fileSystemInfo }) => {
    fileSystemInfo.createSnapshot = (...args) => args.at(-1)(null, null);
  });
}
