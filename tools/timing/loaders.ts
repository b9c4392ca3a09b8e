import { withLoaderList } from '../../core/bundler/hooks';
import type { NativeContext, NativeLoader } from '../../core/bundler/native';
import { inBothForms } from '../../core/bundler/import-module';
import { runAs } from '../taps/ownership';
import type { Account } from './ledger';
import { Span } from './span';

type LoaderFunction = (this: Mutable, ...args: unknown[]) => unknown;
type Mutable = Pick<NativeContext, 'async' | 'callback'>;

/** Says where a loader's time on this module goes; `undefined` leaves it unmeasured. */
type AccountOf = (loader: NativeLoader) => (() => Account) | undefined;

/** Times the loaders of one module, without changing its request and so its id. */
export function timeLoaders(context: NativeContext, accountOf: AccountOf): void {
  let running: Span | undefined;
  const instrument = (loaders: readonly NativeLoader[]): void => {
    for (const loader of loaders) {
      const account = accountOf(loader);
      if (!account) continue;
      const begin = (): Span => (running = new Span(account(), 'loader'));
      for (const phase of ['pitch', 'normal']) intercept(loader, phase, begin);
    }
  };

  withLoaderList(context, instrument);

  // Other modules are built meanwhile, and their loaders are counted by themselves.
  const pausing = <Args extends unknown[]>(callback: (...args: Args) => void): typeof callback => {
    const resume = running?.pause();
    return (...args) => {
      resume?.();
      callback(...args);
    };
  };
  const { importModule, loadModule } = context;
  context.importModule = inBothForms((request, options, callback) =>
    importModule(request, options, pausing(callback)),
  );
  if (loadModule) context.loadModule = (request, done) => loadModule(request, pausing(done));
}

/** Wraps whatever the bundler assigns to `loader[phase]` once it has loaded the file. */
function intercept(loader: NativeLoader, phase: string, begin: () => Span): void {
  let original = Reflect.get(loader, phase) as LoaderFunction | undefined;
  let isRunning = false;

  const timed: LoaderFunction = function (...args) {
    const span = begin();
    const { async, callback } = this;
    const end = span.ending(callback) as Mutable['callback'];
    let callsBack = false;
    this.callback = end;
    this.async = () => {
      callsBack = true;
      async.call(this);
      return end;
    };
    isRunning = true;
    try {
      const result = span.run(() => runAs(undefined, () => original!.apply(this, args)));
      return callsBack ? result : span.endWith(result);
    } finally {
      isRunning = false;
    }
  };

  Object.defineProperty(loader, phase, {
    configurable: true,
    enumerable: true,
    // A loader may look for itself in the list, and compare the function there with its own.
    get: () => (typeof original === 'function' && !isRunning ? timed : original),
    set: (assigned: LoaderFunction) => (original = assigned),
  });
}
