// Plugins with a fault each, as their authors write them by hand. This file is their loader too.
const { mkdirSync, readdirSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { gzipSync } = require('node:zlib');

const wordsByFile = new Map();

module.exports = function (source) {
  wordsByFile.set(this.resourcePath, source.match(/@\w+/g) ?? []);
  return source;
};

/** Emits what `contents` gives: texts by name. */
function emitting(compiler, contents, stage = 0) {
  compiler.hooks.thisCompilation.tap('emitting', (compilation) =>
    compilation.hooks.processAssets.tap({ name: 'emitting', stage }, () => {
      for (const [name, text] of Object.entries(contents(compilation)))
        compilation.emitAsset(name, new compiler.webpack.sources.RawSource(text));
    }),
  );
}

/** Keeps its findings at the top of its file. */
module.exports.Words = class Words {
  apply(compiler) {
    compiler.options.module.rules.push({ test: /\.js$/, loader: __filename });
    emitting(compiler, ({ modules }) => {
      const words = [...modules].flatMap(({ resource }) => wordsByFile.get(resource) ?? []).sort();
      return { 'words.txt': words.join('\n'), 'words.json': JSON.stringify(words) };
    });
  }
};

/** Reads a file, and does not have it watched. */
module.exports.Settings = class Settings {
  constructor(path) {
    this.path = path;
  }

  apply(compiler) {
    const path = this.path ?? join(compiler.context, 'settings.json');
    emitting(compiler, () => ({ 'title.txt': JSON.parse(readFileSync(path, 'utf8')).title }));
  }
};

/** Lists a folder, and has only its files watched. */
module.exports.Locales = class Locales {
  apply(compiler) {
    const folder = join(compiler.context, 'locales');
    emitting(compiler, ({ fileDependencies }) => {
      for (const name of readdirSync(folder)) fileDependencies.add(join(folder, name));
      return { 'locales.txt': readdirSync(folder).join('\n') };
    });
  }
};

/** Writes the time to the output folder with `node:fs`. */
module.exports.Stamp = class Stamp {
  apply({ hooks, options }) {
    hooks.done.tap('Stamp', () => {
      mkdirSync(options.output.path, { recursive: true });
      writeFileSync(join(options.output.path, 'stamp.txt'), new Date().toUTCString());
    });
  }
};

/** Puts a random number into each script. */
module.exports.Nonce = class Nonce {
  apply(compiler) {
    new compiler.webpack.BannerPlugin(`${Math.random()}`).apply(compiler);
  }
};

/** Counts on a watcher. */
module.exports.Watchful = class Watchful {
  apply(compiler) {
    compiler.hooks.done.tap('Watchful', () => compiler.watching.watchOptions);
  }
};

/** Works once. */
module.exports.Once = class Once {
  apply(compiler) {
    let isUsed = false;
    compiler.hooks.emit.tap('Once', () => {
      if (isUsed) throw new Error('used up');
      isUsed = true;
    });
  }
};

/** Sound: it only follows the other assets. */
module.exports.Archive = class Archive {
  apply(compiler) {
    const all = (compilation) => compilation.getAssets().map(({ source }) => source.buffer());
    const archive = (compilation) => gzipSync(Buffer.concat(all(compilation).sort(Buffer.compare)));
    emitting(compiler, (compilation) => ({ 'all.gz': archive(compilation) }), 5000);
  }
};

/** Asks for another build after each build of a watcher. */
module.exports.Restless = class Restless {
  apply(compiler) {
    compiler.hooks.done.tap('Restless', () => compiler.watching?.invalidate());
  }
};
