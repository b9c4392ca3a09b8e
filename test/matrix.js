// The one matrix: a fixture is written once and runs on every supported bundler.
import { createRequire } from 'node:module';
import { runInNewContext } from 'node:vm';
import { createProject } from 'ploadin/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ALL_BUNDLERS } from './support/compiler.js';

export { runCompiler } from './support/compiler.js';
export const require = createRequire(import.meta.url);

const { MATRIX } = process.env;
const isInRun = ({ name, age }) =>
  MATRIX === 'windows' ? name === 'rspack' || age === 'newest' : age === (MATRIX ?? age);

/** Those of this run: each project in vitest.config.js takes a part of the matrix. */
export const BUNDLERS = ALL_BUNDLERS.filter(isInRun).map((it) => ({
  ...it,
  version: require(`${it.package}/package.json`).version,
}));

/**
 * `run` gets `bundler`, and three ways to a project. Each takes `(files, config, options)`, and a
 * fixture takes the cheapest that serves it.
 *
 * - `build` gives the result of a single run.
 * - `watch` gives a project that has a watcher.
 * - `open` gives a project that has a watcher and a disk cache, so that it can `restart`.
 *
 * `skip(bundler)` returns a reason not to run.
 */
export function fixture(title, run, { skip } = {}) {
  describe(title, () => {
    for (const bundler of BUNDLERS) {
      test(`${bundler.name} ${bundler.version}`, async (context) => {
        const reason = skip?.(bundler);
        if (reason) context.skip(reason);
        await run({ bundler, ...projectsOn(bundler) });
      });
    }
  });
}

function projectsOn(bundler) {
  const open = async (files, config, options) => {
    const project = await createProject(bundler, {
      files,
      config: withDefaults(config),
      ...options,
    });
    onTestFinished(() => project.close());
    return project;
  };
  // A restart would be a clean build there, and a test of it could not fail.
  const watch = async (files, config, options) => ({
    ...(await open(files, config, { cache: false, ...options })),
    restart: undefined,
  });
  const build = async (files, config, options) =>
    (await watch(files, config, { watch: false, ...options })).build();
  return { build, watch, open };
}

/** `config` is a configuration, or a function of `{ bundler, folder, exports }` that makes one. */
export function withDefaults(config) {
  return (bundler, project) => {
    const given = typeof config === 'function' ? config({ bundler, ...project }) : config;
    const output = { library: { type: 'commonjs2' }, ...given.output };
    return { entry: './index.js', target: 'node', ...given, output };
  };
}

/** A configuration with an instance as plugin and as the loader of every script. */
export function using(plugin, use = plugin.asLoader) {
  return { plugins: plugin ? [plugin] : [], module: { rules: [{ test: /\.js$/, use }] } };
}

/** The plugin and the rule for CSS extraction, as each bundler's users write them. */
export function cssExtraction(exports, options) {
  const Extract = exports.CssExtractRspackPlugin ?? require('mini-css-extract-plugin');
  const use = [Extract.loader, { loader: 'css-loader', options: { importLoaders: 2 } }];
  const rule = { test: /\.css$/, type: 'javascript/auto', use };
  return { plugin: new Extract(options), rule };
}

/** Runs a build that has no errors, and returns what its entry exports. */
export function run(result, { file = 'main.js', globals } = {}) {
  expect(result.errors).toEqual([]);
  const load = (name) => {
    const module = { exports: {} };
    const requireChunk = (id) => (id.startsWith('./') ? load(id.slice(2)) : require(id));
    const scope = { module, exports: module.exports, require: requireChunk, ...globals };
    runInNewContext(result.assets[name], scope);
    return module.exports;
  };
  return load(file);
}

/** A build's errors or warnings as one line; rspack wraps them and draws a frame. */
export function flat(messages) {
  return messages.join(' ').replace(/\s*\n\s*│?\s*/g, ' ');
}
