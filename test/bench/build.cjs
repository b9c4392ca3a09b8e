// One measurement in a process of its own: loads the bundler and the variant, builds, prints JSON.
const start = performance.now();
const { readdirSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const variants = require('./variants.cjs');

const job = JSON.parse(process.argv[2]);
const { bundler, variant, mode, folder, context, entry, edited } = job;
const WARM_UP_EDITS = 2;
// Not written out in the import: ploadin would follow all official integrations as this file's code.
const OFFICIAL = '../hosts/official.js';

const directory = join(folder, 'cache', bundler, variant);
const CACHES = {
  webpack: { type: 'filesystem', cacheDirectory: directory },
  rspack: { type: 'persistent', storage: { type: 'filesystem', directory } },
};
const create = require(bundler === 'rspack' ? '@rspack/core' : 'webpack');
const path = join(folder, 'out');

async function partsOfEngine() {
  const { plugins = [], rules = [] } =
    variant === 'official'
      ? await (await import(OFFICIAL)).OFFICIAL[job.engine](bundler, context)
      : { plugins: [(await import(job.plugin)).default()] };
  const Extract = create.CssExtractRspackPlugin ?? require('mini-css-extract-plugin');
  const css = {
    test: /\.css$/,
    type: 'javascript/auto',
    use: [Extract.loader, require.resolve('css-loader')],
  };
  return { plugins: [new Extract(), ...plugins], rules: [css, ...rules] };
}

function createCompiler({ plugins = [], rules = [] }) {
  return create({
    mode: 'development',
    devtool: false,
    context,
    entry,
    output: { path, clean: true },
    cache: mode === 'warm' ? CACHES[bundler] : mode === 'edit',
    externals: { 'virtual:messages': '{}' },
    // Every module then reaches the output, where stamps are counted.
    optimization: { sideEffects: false },
    module: { rules: job.engine ? rules : [{ test: /\.css$/, type: 'asset/source' }, ...rules] },
    plugins,
  });
}

function report(ms, error, stats, edits) {
  const megabytes = process.resourceUsage().maxRSS / 1024;
  if (error || stats.hasErrors()) throw error ?? new Error(stats.toString('errors-only'));
  const read = (pattern) =>
    readdirSync(path)
      .filter((file) => pattern.test(file))
      .map((file) => readFileSync(join(path, file), 'utf8'));
  if (job.engine) {
    const pattern = { icons: /\.js$/, 'service-worker': /^sw\.js$/ }[job.engine] ?? /\.css$/;
    const output = (job.engine === 'images' ? readdirSync(path) : read(pattern)).join('\n');
    return console.log(`\n${JSON.stringify({ ms, megabytes, edits, output })}`);
  }
  const stamps = read(/\.js$/).join().split('globalThis.STAMP_').length - 1;
  const records = read(/^records/).flatMap((text) => JSON.parse(text)).length;
  const files = job.listsFiles ? [...stats.compilation.fileDependencies] : undefined;
  console.log(JSON.stringify({ ms, megabytes, stamps, records, files }));
}

function buildOnce(compiler) {
  compiler.run((error, stats) => {
    report(performance.now() - start, error, stats);
    compiler.close(() => {});
  });
}

function editAndWatch(compiler) {
  const original = readFileSync(edited, 'utf8');
  process.on('exit', () => writeFileSync(edited, original));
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
      pending = setTimeout(() => {
        edits = times.length + 1;
        writeFileSync(edited, job.versions?.[edits - 1] ?? `${original}// ${edits}`);
      }, 150);
      return;
    }
    report(times.slice(WARM_UP_EDITS), error, stats, edits);
    watching.close(() => compiler.close(() => {}));
  });
}

const buildWith = (parts) => (mode === 'edit' ? editAndWatch : buildOnce)(createCompiler(parts));
if (job.engine) partsOfEngine().then(buildWith);
else buildWith(variants[variant](job));
