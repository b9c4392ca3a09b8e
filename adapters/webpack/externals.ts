import { FIRST, withEachCompiler } from '../../core/bundler/hooks';
import type { HostRequest } from '../../core/bundler/host';
import type { WebpackCompiler } from './types';

type Answer = (error?: undefined, external?: string) => void;

interface Tap {
  readonly name: string;
  fn(found: HostRequest, done: () => void): void;
}

interface Intercepted {
  intercept(interceptor: { register(tap: Tap): object }): void;
}

/** Keeps some imports from all externals: those of the config, of the presets and of plugins. */
export function exemptFromExternals(
  compiler: WebpackCompiler,
  isExempt: (found: HostRequest) => boolean,
): void {
  const register = (tap: Tap): Tap =>
    tap.name === 'ExternalModuleFactoryPlugin'
      ? { ...tap, fn: (found, done) => (isExempt(found) ? done() : tap.fn(found, done)) }
      : tap;
  compiler.hooks.normalModuleFactory.tap('ploadin', ({ hooks }) => {
    (hooks as unknown as { factorize: Intercepted }).factorize.intercept({ register });
  });
}

/** Adds externals that come before those of the config and the presets, in child compilers too. */
export function addFirstExternals(
  root: WebpackCompiler,
  externalOf: (found: HostRequest) => string | undefined,
): void {
  const item = (found: HostRequest, answer: Answer): void => answer(undefined, externalOf(found));
  withEachCompiler(root, (compiler) => {
    let isOurs = false;
    (compiler.hooks.compile as unknown as Intercepted).intercept({
      register: (tap) => (isOurs ? { ...tap, stage: FIRST } : tap),
    });
    isOurs = true;
    new root.webpack.ExternalsPlugin(root.options.externalsType ?? 'var', [item]).apply(compiler);
    isOurs = false;
  });
}
