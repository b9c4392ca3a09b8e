// One measurement in a process of its own: loads the bundler and the variant, builds, prints JSON.
const start = performance.now();
const { readdirSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const variants = require('./variants.cjs');

const job = JSON.parse(process.argv[2]);
const { bundler, variant, mode, folder, context, entry, edited } = job;
const WARM_UP_EDITS = 2;

const directory = join(folder, 'cache', bundler, variant);
const CACHES = {
  webpack: { type: 'filesystem', cacheDirectory: directory },
  rspack: { type: 'persistent', storage: { type: 'filesystem', directory } },
};
const create = require(bundler === 'rspack' ? '@rspack/core' : 'webpack');
const { plugins = [], rules = [] } = variants[variant](job);
const path = join(folder, 'out');
const compiler = create({
  mode: 'development',
  devtool: false,
  context,
  entry,
  output: { path, clean: true },
  cache: mode === 'warm' ? CACHES[bundler] : mode === 'edit',
  externals: { 'virtual:messages': '{}' },
  // Every module then reaches the output, where stamps are counted.
  optimization: { sideEffects: false },
  module: { rules: [{ test: /\.css$/, type: 'asset/source' }, ...rules] },
  plugins,
});

function report(ms, error, stats) {
  const megabytes = process.resourceUsage().maxRSS / 1024;
  if (error || stats.hasErrors()) throw error ?? new Error(stats.toString('errors-only'));
  const read = (pattern) =>
    readdirSync(path)
      .filter((file) => pattern.test(file))
      .map((file) => readFileSync(join(path, file), 'utf8'));
  const stamps = read(/\.js$/).join().split('globalThis.STAMP_').length - 1;
  const records = read(/^records/).flatMap((text) => JSON.parse(text)).length;
  const files = job.listsFiles ? [...stats.compilation.fileDependencies] : undefined;
  console.log(JSON.stringify({ ms, megabytes, stamps, records, files }));
}

if (mode !== 'edit') {
  compiler.run((error, stats) => {
    report(performance.now() - start, error, stats);
    compiler.close(() => {});
  });
} else {
  const original = readFileSync(edited, 'utf8');
  const times = [];
  let began;
  let pending;
  let edits = 0;
  compiler.hooks.watchRun.tap(
    { name: 'clock', stage: -Infinity },
    () => void (began = performance.now()),
  );
  const watching = compiler.watch({}, (error, stats) => {
    const ms = performance.now() - began;
    clearTimeout(pending);
    // A watcher may start a build that no edit asked for; that one is not counted.
    if (edits > times.length && compiler.modifiedFiles?.has(edited)) times.push(ms);
    if (times.length < WARM_UP_EDITS + job.edits) {
      pending = setTimeout(
        () => writeFileSync(edited, `${original}// ${(edits = times.length + 1)}`),
        150,
      );
      return;
    }
    report(times.slice(WARM_UP_EDITS), error, stats);
    watching.close(() => compiler.close(() => writeFileSync(edited, original)));
  });
}
