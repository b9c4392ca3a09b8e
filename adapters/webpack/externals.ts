import { FIRST, withEachCompiler } from '../../core/bundler/hooks';
import type { NativeRequest } from '../../core/bundler/native';
import type { Bundler } from '../../core/bundler/types';
import type { Answer, ExternalsList, Import } from '../../core/resolving/externals';
import { listedExternals } from '../shared/listed-externals';
import { privateMember } from '../shared/private-api';
import type { WebpackCompiler } from './types';

interface Tap {
  readonly name: string;
  fn(found: NativeRequest, done: () => void): void;
}

interface CompileTap {
  readonly name: string;
  fn(parameters: object): void;
}

interface Intercepted {
  intercept(interceptor: { register(tap: Tap): object }): void;
}

type Factorize = (data: object, done: (error?: Error | null, module?: object) => void) => void;

/**
 * Presets, and plugins that other plugins apply, keep their externals to themselves. So each
 * ExternalsPlugin is handed a stand-in for the module factory, and its own tap gives the answer.
 */
export function externalsOf(compiler: WebpackCompiler, bundler: Bundler): ExternalsList[] {
  const { options, hooks } = compiler;
  const taps = privateMember<CompileTap[]>(bundler, hooks.compile, 'taps');
  const asking = (plugin: CompileTap) => (found: Import, answer: Answer) => {
    const data = { ...found, dependencies: [{ request: found.request, category: 'esm' }] };
    const tapAsync = (_name: string, factorize: Factorize): void =>
      factorize(data, (error, module) => answer(error, module && true));
    const resolverWith = (more?: object): object => ({
      withOptions: resolverWith,
      resolve: (_info: object, folder: string, request: string, _tried: object, done: never) =>
        found.getResolve(more)(folder, request, done),
    });
    const factory = { hooks: { factorize: { tapAsync } }, getResolver: () => resolverWith() };
    plugin.fn({ normalModuleFactory: { ...factory, disableCreateResultCache() {} } });
  };
  return [
    // Names are given as they are, since they also win over virtual modules.
    ...listedExternals(compiler),
    { items: options.externals },
    ...taps.filter(({ name }) => name === 'ExternalsPlugin').map((it) => ({ items: asking(it) })),
  ];
}

/** Keeps some imports from all externals: those of the config, of the presets and of plugins. */
export function exemptFromExternals(
  compiler: WebpackCompiler,
  isExempt: (found: NativeRequest) => boolean,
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
  externalOf: (found: NativeRequest) => string | undefined,
): void {
  const item = (found: NativeRequest, answer: Answer): void => answer(null, externalOf(found));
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
