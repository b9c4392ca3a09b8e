// The bundlers, for tests and for programs that run without a test runner.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

export const ALL_BUNDLERS = [
  { name: 'webpack', package: 'webpack', age: 'newest' },
  { name: 'webpack', package: 'webpack-5.80', age: 'oldest' },
  { name: 'rspack', package: '@rspack/core', age: 'newest' },
  { name: 'rspack', package: 'rspack-1.7', age: 'oldest' },
];

/** The part of a configuration that gives it a persistent cache. `more` is for rspack 2's. */
export function diskCache(bundler, directory, more) {
  if (bundler.name === 'webpack') {
    // To trace its own files would take webpack longer than the build.
    const buildDependencies = { defaultWebpack: [] };
    return { cache: { type: 'filesystem', cacheDirectory: directory, buildDependencies } };
  }
  const cache = { type: 'persistent', storage: { type: 'filesystem', directory } };
  return bundler.age === 'oldest'
    ? { cache: true, experiments: { cache } }
    : { cache: { ...cache, ...more } };
}

/** Builds with compilers of the test's own making, for what one watching compiler cannot show. */
export async function runCompiler(bundler, config) {
  const { createFsFromVolume, Volume } = require('memfs');
  const compiler = require(bundler.package)(config);
  const volume = new Volume();
  const output = createFsFromVolume(volume);
  for (const one of compiler.compilers ?? [compiler]) one.outputFileSystem = output;
  const stats = await new Promise((resolve, reject) => {
    compiler.run((error, done) => (error ? reject(error) : resolve(done)));
  });
  const { errors } = stats.toJson({ all: false, errors: true });
  await new Promise((resolve) => compiler.close(resolve));
  return {
    errors,
    files: () => volume.toJSON(),
    read: (path) => output.readFileSync(path, 'utf8'),
  };
}

/** Compilers that `work` makes use no native filter and no `collectAtOnce`. */
export async function withoutShortcuts(work) {
  process.env.PLOADIN_PLAIN = '1';
  try {
    return await work();
  } finally {
    delete process.env.PLOADIN_PLAIN;
  }
}
