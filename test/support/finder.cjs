const { relative, isAbsolute, sep } = require('node:path');
const { Ploadin } = require('ploadin');

const MORE = Symbol('more');

/** Records each `@word` of a module, and emits the records as `<label>.json`. */
class Finder extends Ploadin {
  /** The resources that the loader ran on. */
  runs = [];

  constructor({ label = 'found', rule, setup } = {}) {
    super();
    Object.assign(this, { label, rule });
    // In a field, a test's function would keep the modules out of a persistent cache.
    Object.defineProperty(this, MORE, { value: setup });
  }

  setup(build) {
    const shorten = (path) =>
      isAbsolute(path) ? relative(build.compiler.context, path).replaceAll(sep, '/') : path;
    this.list = (records) => records.map(({ resource, data }) => `${shorten(resource)} ${data}`);
    build.rule({ test: /\.(js|css|html)$/, include: build.compiler.context, ...this.rule });
    build.onAssets(({ records, emit }) => {
      emit(`${this.label}.json`, JSON.stringify(this.list(records)));
    });
    this[MORE]?.(build, this);
  }

  loader(context, content) {
    this.runs.push(context.resource);
    for (const [, word] of content.matchAll(/@(\w+)(?! ['"])\b/g)) this.record(context, word);
  }
}

/** What a Finder emitted in a build that has no errors. */
function found(result, label = 'found') {
  if (result.errors.length > 0) throw new Error(result.errors.join('\n'));
  return JSON.parse(result.assets[`${label}.json`]);
}

module.exports = { Finder, found };
