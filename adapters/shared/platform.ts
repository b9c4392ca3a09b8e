import { setPlatform, type Adapter } from '../../core/compiler/adapter';
import { problem } from '../../core/helpers/errors';
import type { NativeCompiler } from '../../core/bundler/native';
import { lazy } from '../../core/helpers/lazy';
import { sharedByCopies } from '../../core/helpers/shared';
import { isAtLeast } from '../../core/helpers/values';
import { reportOtherThread } from './other-thread';
import { pathOf } from './own-files';

interface AdapterFile {
  createAdapter(compiler: NativeCompiler, shortcuts: boolean): Adapter;
}

const OLDEST = { webpack: '5.80', rspack: '1.7' };
const adapters = sharedByCopies('adapters', () => new WeakMap<NativeCompiler, Adapter>());

function createAdapter(compiler: NativeCompiler, plugin: string): Adapter {
  const refuse = (found: string): Error =>
    problem(
      plugin,
      `${found} is not supported. Use webpack ${OLDEST.webpack} or rspack ${OLDEST.rspack}, or later.`,
    );
  if ('compilers' in compiler) {
    throw problem(
      plugin,
      'The plugin was applied to a multi-compiler. Add it to each config\'s "plugins" instead.',
    );
  }
  if (!('webpack' in compiler)) throw refuse('This bundler, which may be webpack 4,');

  // Native filters and `collectAtOnce` give the same result as the plain path. Tests switch them
  // off to compare.
  const shortcuts = !process.env.PLOADIN_PLAIN;
  // Each adapter is a file of its own, so that a build loads only the one that it needs.
  const file = pathOf('rspack' in compiler ? 'rspack-adapter' : 'webpack-adapter');
  const adapter = lazy<AdapterFile>(file)().createAdapter(compiler, shortcuts);
  const { name, version } = adapter.bundler;
  if (!isAtLeast(version, OLDEST[name])) throw refuse(`${name} ${version}`);
  return adapter;
}

setPlatform({
  adapterFor(given, plugin) {
    const compiler = given.root ?? given;
    if (!adapters.has(compiler)) adapters.set(compiler, createAdapter(compiler, plugin));
    return adapters.get(compiler)!;
  },
  pathOf,
  reportOtherThread,
});
