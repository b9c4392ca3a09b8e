/** Adds each path that `resolvePath` tries to the dependencies of the module or the build that called it. */
import { watchAll, type Dependency } from '../bundler/dependencies';
import type { NativeCompiler } from '../bundler/native';
import { AsyncScope } from '../helpers/async-scope';
import { ensure } from '../helpers/values';
import type { FollowedCall } from '../loader/run';
import { TriedPaths } from './tried-paths';

type Declare = (dependency: Dependency) => void;

interface Caller {
  readonly declare: Declare;
  isRunning: boolean;
}

export class Lookups {
  readonly ofResolutions: TriedPaths;
  readonly #scope = new AsyncScope<Caller>();
  /** The plugins whose calls are followed across awaits, which slows down every promise. */
  readonly #followed = new Set<object>();
  /** The running calls of the other plugins. */
  readonly #unfollowed = new Map<object, Set<Caller>>();
  /** Of callbacks that run in every build, such as `onStart`. */
  readonly #ofBuild: Dependency[] = [];

  constructor(compiler: NativeCompiler) {
    this.ofResolutions = new TriedPaths(compiler.context);
    compiler.hooks.afterCompile.tap('ploadin', (compilation) => {
      if (compilation.compiler.isChild()) return;
      watchAll(compilation, [...this.#ofBuild.splice(0), ...this.ofResolutions.dependencies]);
    });
  }

  /** Says that a plugin is likely to call `resolvePath`. */
  expect(plugin: object): void {
    this.#followed.add(plugin);
  }

  /** For one call of a loader or of a virtual module's callback. */
  follow(plugin: object, declare: Declare): FollowedCall {
    const caller = { declare, isRunning: true };
    if (this.#followed.has(plugin)) {
      const end = (): void => void ((caller.isRunning = false), this.#scope.leave());
      return { run: (work) => this.#scope.enter(caller, work), end };
    }
    const running = ensure(this.#unfollowed, plugin, () => new Set()).add(caller);
    return {
      run: (work) => work(),
      end: () => void ((caller.isRunning = false), running.delete(caller)),
    };
  }

  /** To be called as `resolvePath` is. Gives what declares a path for the code that has called it. */
  declarerFor(plugin: object, isInResolveCallback: boolean): Declare {
    this.expect(plugin);
    const { current } = this.#scope;
    // Any call that is not followed may be the one that asks.
    const callers = [...(this.#unfollowed.get(plugin) ?? []), ...(current ? [current] : [])];
    return (dependency) => {
      const running = callers.filter(({ isRunning }) => isRunning);
      for (const { declare } of running) declare(dependency);
      if (isInResolveCallback) this.ofResolutions.add(dependency);
      else if (running.length === 0) this.#ofBuild.push(dependency);
    };
  }
}
