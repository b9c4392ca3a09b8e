// Loaders and plugins that take a known time, for the timing tests and the benchmark.

const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
/** A timer may fire a millisecond early. */
const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms + 1));

const BODIES = {
  sync: 'block(MS); return result;',
  callback: 'const done = this.async(); wait(MS).then(() => done(null, result));',
  promise: 'return wait(MS).then(() => result);',
};

/** One loader per style, phase and module format, and one inline. Each has a module of its own. */
function delayedLoaders(ms) {
  const files = {};
  const rules = [];
  const imports = [];
  for (const [style, body] of Object.entries(BODIES)) {
    for (const phase of ['normal', 'pitch']) {
      for (const format of ['cjs', 'mjs', 'inline.cjs']) {
        const name = `${style}-${phase}.${format}`;
        const isPitch = phase === 'pitch';
        const exported =
          format === 'mjs'
            ? isPitch
              ? 'export const pitch ='
              : 'export default'
            : isPitch
              ? 'exports.pitch ='
              : 'module.exports =';
        files[name] = `const MS = ${ms}, block = ${block}, wait = ${wait};
          ${exported} function (source) { const result = ${isPitch ? 'undefined' : 'source'}; ${body} };`;
        // A chain, so that no two delays overlap.
        const next = imports.at(-1) ?? '';
        files[`${name}.js`] = next;
        const isInline = format.startsWith('inline');
        imports.push(`require("${isInline ? `./${name}!` : ''}./${name}.js");`);
        if (!isInline) rules.push({ test: new RegExp(`${name}\\.js$`), use: `./${name}` });
      }
    }
  }
  const names = Object.keys(files).filter((name) => !name.endsWith('.js'));
  return { names, rules, files: { ...files, 'index.js': imports.at(-1) } };
}

/** One plugin per tap style and kind of hook. The taps all give themselves one misleading name. */
function delayedPlugins(ms) {
  const places = {
    Compiler: (compiler, tap) => tap(compiler.hooks.emit),
    Compilation: (compiler, tap) =>
      compiler.hooks.thisCompilation.tap('Other', ({ hooks }) => tap(hooks.processAssets)),
    Factory: (compiler, tap) =>
      compiler.hooks.normalModuleFactory.tap('Other', ({ hooks }) => tap(hooks.afterResolve)),
  };
  return Object.entries(places).flatMap(([place, reach]) =>
    ['Sync', 'Callback', 'Promise'].map((style) => {
      // Only for the entry, in a factory.
      const time = (first) => (place !== 'Factory' || !first.contextInfo.issuer ? ms : -1);
      const taps = {
        Sync: (hook) => hook.tap('Other', (first) => void block(time(first))),
        Callback: (hook) =>
          hook.tapAsync('Other', (first, done) =>
            time(first) < 0 ? done() : wait(ms).then(() => done()),
          ),
        Promise: (hook) =>
          hook.tapPromise('Other', async (first) => void (time(first) > 0 && (await wait(ms)))),
      };
      const name = `${style}${place}`;
      const classes = {
        [name]: class {
          apply(compiler) {
            reach(compiler, taps[style]);
          }
        },
      };
      return new classes[name]();
    }),
  );
}

module.exports = { block, wait, delayedLoaders, delayedPlugins };
