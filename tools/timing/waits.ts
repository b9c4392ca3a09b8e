import type { NativeCompilation } from '../../core/bundler/native';
import { runAs } from '../taps/ownership';
import { NAME } from './options';
import { Span } from './span';

/** Each builds modules, and calls its last argument when they are built. */
const BUILDING = ['addEntry', 'addInclude', 'addModuleTree', 'addModuleChain', 'rebuildModule'];

/** Stops a call's clock while it waits for modules. Their loaders are counted by themselves. */
export function leaveOutWaits(compilation: NativeCompilation): void {
  compilation.hooks.childCompiler.tap(NAME, (child) => {
    const starter = Span.current;
    runAs(undefined, () => {
      child.hooks.thisCompilation.tap(NAME, ({ hooks }) => {
        if (starter) hooks.afterSeal.tap({ name: NAME, stage: Infinity }, starter.pause());
      });
    });
  });

  for (const name of BUILDING) {
    const build: unknown = Reflect.get(compilation, name);
    if (typeof build !== 'function') continue;
    const value = (...args: unknown[]): unknown => {
      const [span, callback] = [Span.current, args.at(-1)];
      if (!span || typeof callback !== 'function') return Reflect.apply(build, compilation, args);
      return span.waitFor(callback as () => void, (done) =>
        Reflect.apply(build, compilation, args.with(-1, done)),
      );
    };
    Object.defineProperty(compilation, name, { value, configurable: true, writable: true });
  }
}
