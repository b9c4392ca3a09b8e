// One measurement of server components in a process of its own: a server and a client compiler.
const start = performance.now();
const { readdirSync, readFileSync, writeFileSync } = require('node:fs');
const Module = require('node:module');
const { join } = require('node:path');

const job = JSON.parse(process.argv[2]);
const { bundler, variant, mode, folder, context, edited } = job;
const WARM_UP_EDITS = 2;
const create = require(bundler === 'rspack' ? '@rspack/core' : 'webpack');
const out = join(folder, 'out');

/** rspack's built-in support is a part of its SWC loader, so both variants have that loader. */
const swc = (options) =>
  bundler === 'rspack'
    ? [{ test: /\.js$/, include: context, loader: 'builtin:swc-loader', options }]
    : [];

/** The parts of the client's configuration and of the server's. */
const VARIANTS = {
  async ours() {
    const { ServerComponentsPlugin } = await import(job.plugin);
    const shared = { plugins: [new ServerComponentsPlugin({ root: './page.js' })], rules: swc({}) };
    return [
      { ...shared, entry: 'server-components' },
      { ...shared, entry: 'server-components' },
    ];
  },
  official() {
    if (bundler === 'webpack') {
      // React's plugin has only the client's half. The server bundles the same modules with no plugin.
      // It asks for a file that webpack 5.114 has moved.
      const { _resolveFilename: find } = Module;
      Module._resolveFilename = (request, ...rest) =>
        find(request.replace(/^webpack\/lib\/(?=Template$)/, '$&template/'), ...rest);
      const Plugin = Module.createRequire(edited)('react-server-dom-webpack/plugin');
      const clientReferences = { directory: context, recursive: true, include: /\.js$/ };
      const plugins = [new Plugin({ isServer: false, clientReferences })];
      const rules = [
        { test: /react-payload\.js$/, layer: 'server', resolve: SERVER_CONDITIONS },
        { issuerLayer: 'server', resolve: SERVER_CONDITIONS },
      ];
      return [
        { plugins, entry: '../react-client.js' },
        { rules, entry: '../react-server.js' },
      ];
    }
    const { createPlugins, Layers } = create.experiments.rsc;
    const { ServerPlugin, ClientPlugin } = createPlugins();
    const rules = swc({ rspackExperiments: { reactServerComponents: true } });
    const layers = [
      { test: /rspack-html\.js$/, layer: Layers.ssr },
      { test: /rspack-server\.js$/, layer: Layers.rsc, resolve: SERVER_CONDITIONS },
      { issuerLayer: Layers.rsc, exclude: /rspack-html\.js$/, resolve: SERVER_CONDITIONS },
    ];
    return [
      { rules, plugins: [new ClientPlugin()], entry: '../rspack-client.js' },
      { rules: [...rules, ...layers], plugins: [new ServerPlugin()], entry: '../rspack-server.js' },
    ];
  },
};
const SERVER_CONDITIONS = { conditionNames: ['react-server', '...'] };

function configOf({ entry, rules, plugins }, index) {
  const name = ['client', 'server'][index];
  const directory = join(folder, 'cache', bundler, variant, name);
  const cache = {
    webpack: { type: 'filesystem', cacheDirectory: directory },
    rspack: { type: 'persistent', storage: { type: 'filesystem', directory } },
  }[bundler];
  return {
    ...{ name, context, entry, plugins, mode: 'development', devtool: false },
    target: ['web', 'node'][index],
    output: { path: join(out, name), publicPath: '/', clean: true },
    cache: mode === 'warm' ? cache : mode === 'edit',
    module: { rules },
  };
}

function report(ms, error, stats, edits) {
  if (error || stats.hasErrors()) throw error ?? new Error(stats.toString('errors-only'));
  const scripts = readdirSync(join(out, 'client')).filter((it) => it.endsWith('.js'));
  const text = scripts.map((it) => readFileSync(join(out, 'client', it), 'utf8')).join();
  const output = [...new Set(text.match(/\buse-\d+/g))].join();
  const megabytes = process.resourceUsage().maxRSS / 1024;
  console.log(`\n${JSON.stringify({ ms, megabytes, edits, output })}`);
}

/** An edit lasts from the start of its first build to the end of its last. */
function editAndWatch(compiler) {
  const original = readFileSync(edited, 'utf8');
  process.on('exit', () => writeFileSync(edited, original));
  const times = [];
  let [began, quiet, edits] = [undefined, undefined, 0];
  for (const { hooks } of compiler.compilers)
    hooks.watchRun.tap({ name: 'clock', stage: -Infinity }, () => {
      began ??= performance.now();
      clearTimeout(quiet);
    });
  // The built-in support changes the options of the client's watcher.
  const watching = compiler.watch([{}, {}], (error, stats) => {
    const ms = performance.now() - began;
    quiet = setTimeout(() => {
      if (edits > 0) times.push(ms);
      began = undefined;
      if (edits < WARM_UP_EDITS + job.edits) return writeFileSync(edited, job.versions[edits++]);
      report(times.slice(WARM_UP_EDITS), error, stats, edits);
      watching.close(() => compiler.close(() => {}));
    }, 300);
  });
}

Promise.resolve(VARIANTS[variant]()).then((parts) => {
  const compiler = create(parts.map(configOf));
  if (mode === 'edit') return editAndWatch(compiler);
  compiler.run((error, stats) => {
    report(performance.now() - start, error, stats);
    compiler.close(() => {});
  });
});
