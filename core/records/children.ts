import { LAST } from '../bundler/hooks';
import type { HostCompilation, HostCompiler, HostContext } from '../bundler/host';
import { isEmpty, type Cargo } from './module-data';

interface Options {
  /** All that a finished child compilation carries. */
  cargoOfChild(child: HostCompilation): Cargo;
  /** Stores cargo with the module that a loader is building. */
  carry(context: HostContext, cargoes: Cargo[]): void;
  /** Keeps the cargo of a child that a plugin started, or else one of `suspects`. */
  keep(child: HostCompiler, cargo: Cargo, suspects: HostContext[]): void;
}

/**
 * A cached module does not run its loaders' child compilers again, so it takes over their cargo.
 * No hook says which loader starts a child, but it has to read `_compilation` to do so.
 * Returns what to do with each loader context.
 */
export function followChildren(
  compilation: HostCompilation,
  { cargoOfChild, carry, keep }: Options,
): (context: HostContext) => void {
  const readers: WeakRef<HostContext>[] = [];
  let readerInThisTick: HostContext | undefined;

  compilation.hooks.childCompiler.tap('ploadin', (compiler) => {
    const starter = readerInThisTick;
    const earlierReaders = starter ? [] : [...readers];
    compiler.hooks.thisCompilation.tap('ploadin', (child) => {
      child.hooks.afterSeal.tap({ name: 'ploadin', stage: LAST }, () => {
        const cargo = cargoOfChild(child);
        if (starter) return carry(starter, [cargo]);
        // A loader that is still running may have started it after an `await`.
        const running = earlierReaders.flatMap((it) => it.deref() ?? []).filter(isRunning);
        keep(compiler, cargo, isEmpty(cargo) ? [] : running);
      });
    });
  });

  const property: PropertyDescriptor & ThisType<HostContext> = {
    configurable: true,
    enumerable: true,
    get() {
      if (readerInThisTick === this) return compilation;
      if (!readerInThisTick) queueMicrotask(() => (readerInThisTick = undefined));
      readers.push(new WeakRef((readerInThisTick = this))); // eslint-disable-line @typescript-eslint/no-this-alias
      return compilation;
    },
    // A bundler may clear it when the loaders have ended.
    set(value: unknown) {
      Object.defineProperty(this, '_compilation', { value, writable: true });
    },
  };
  return (context) => Object.defineProperty(context, '_compilation', property);
}

function isRunning({ _module, loaders, loaderIndex }: HostContext): boolean {
  return Boolean(_module) && loaders[loaderIndex] !== undefined;
}
