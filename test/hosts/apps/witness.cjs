// Times a configuration if REPORT names a file, and writes down what its build is made of.
// DELAY is a time for one of the taps of a published plugin, which DELAYED picks, to wait.
const { writeFileSync } = require('node:fs');
const { setTimeout } = require('node:timers/promises');
const { extend } = require('ploadin/extend');
const { TimeAnalyticsPlugin } = require('ploadin/timing');

const { REPORT, DELAY } = process.env;

class Witness {
  loaders = new Set();

  constructor(label) {
    this.label = label;
  }

  apply({ hooks, options, webpack }) {
    hooks.compilation.tap('Witness', (compilation) =>
      webpack.NormalModule.getCompilationHooks(compilation).loader.tap('Witness', (_, module) => {
        for (const { loader } of module.loaders ?? []) this.loaders.add(loader.split('?')[0]);
      }),
    );
    hooks.done.tap('Witness', () => {
      const listed = [
        options.plugins,
        options.optimization.minimize && options.optimization.minimizer,
        options.resolve.plugins,
      ];
      const plugins = listed
        .flat()
        .filter((it) => it?.apply)
        .map((it) => it.constructor.name);
      const seen = { plugins, loaders: [...this.loaders], delayMs };
      writeFileSync(`${REPORT}/${this.label}.seen.json`, JSON.stringify(seen));
    });
  }
}

let delayMs = 0;

function delayed(plugin, hook) {
  async function around(next) {
    const start = performance.now();
    if (delayMs === 0) await setTimeout(Number(DELAY));
    delayMs += performance.now() - start;
    return next();
  }
  return extend(plugin, { [hook]: around });
}

module.exports = function witnessed(config, label) {
  if (!REPORT) return config;
  const [name, hook] = (process.env.DELAYED ?? '').split(' ');
  const plugins = config.plugins.map((it) =>
    DELAY && it?.constructor.name === name ? delayed(it, hook) : it,
  );
  const outputFile = `${REPORT}/${label}.json`;
  return TimeAnalyticsPlugin.wrap(
    { ...config, plugins: [...plugins, new Witness(label)] },
    { outputFile },
  );
};
