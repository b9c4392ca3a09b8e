import '../../adapters/shared/platform';
import type * as rspack from '@rspack/core';
import type * as webpack from 'webpack';
import { extendPlugin } from './extend';

/** `never` for a bundler that is not installed, whose types are then `any`. */
type HooksOf<Holder> = [unknown] extends [Holder]
  ? never
  : Holder extends { hooks: infer All }
    ? All
    : never;
type CompilerHooks = HooksOf<webpack.Compiler> | HooksOf<rspack.Compiler>;
type CompilationHooks = HooksOf<webpack.Compilation> | HooksOf<rspack.Compilation>;

type NamesIn<Hooks> = Hooks extends unknown ? keyof Hooks & string : never;
type ArgumentsOf<Hooks, Name> = Hooks extends unknown
  ? Name extends keyof Hooks
    ? Hooks[Name] extends { tap(options: never, callback: (...args: infer Args) => never): void }
      ? Args
      : never
    : never
  : never;

/** With both bundlers installed, makes one list of their two lists of arguments. */
type Merged<Args extends unknown[]> = Args['length'] extends 1
  ? [Args[0]]
  : Args['length'] extends 2
    ? [Args[0], Args[1]]
    : Args['length'] extends 3
      ? [Args[0], Args[1], Args[2]]
      : Args;

/** Runs in place of a tap. `next` runs the tap with the same arguments, or with those given. */
export type Around<Args extends unknown[]> = (
  next: (...args: Merged<Args> | []) => unknown,
  ...args: Merged<Args>
) => unknown;

/** What runs around the taps of one hook. */
export type Extension<Args extends unknown[]> =
  | Around<Args>
  | {
      /** Only the taps with this name. */
      tap?: string;
      /** Only the taps at this stage. */
      stage?: number;
      /** Runs in place of each such tap. */
      around: Around<Args>;
    };

/**
 * A function for each hook to extend, by the hook's name. The hooks and their arguments are those
 * of the bundlers that are installed.
 */
export type Extensions = {
  [Name in NamesIn<CompilerHooks>]?: Extension<ArgumentsOf<CompilerHooks, Name>>;
} & {
  [Name in NamesIn<CompilationHooks> as `compilation.${Name}`]?: Extension<
    ArgumentsOf<CompilationHooks, Name>
  >;
};

/**
 * Returns a plugin to use in place of `plugin`, which runs your functions around its taps. Each
 * function gets `next`, which runs the tap, followed by the hook's arguments.
 *
 * @example
 * const logged = extend(plugin, {
 *   async emit(next) {
 *     console.log('The plugin is about to run.');
 *     await next();
 *   },
 * });
 */
export function extend<
  Plugin extends { apply(compiler: never): void } | ((compiler: never) => void),
>(plugin: Plugin, extensions: Extensions): Plugin {
  return extendPlugin(plugin, extensions) as Plugin;
}
