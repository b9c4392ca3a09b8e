import '../../adapters/shared/platform';
import type * as rspack from '@rspack/core';
import type * as webpack from 'webpack';
import { extendPlugin } from './extend';

/** `never` for a bundler that is not installed, whose types are then `any`. */
type HooksOf<Host> = [unknown] extends [Host]
  ? never
  : Host extends { hooks: infer All }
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

/** With both bundlers installed, lets `next` take the arguments that came in. */
type Merged<Args extends unknown[]> = Args['length'] extends 1
  ? [Args[0]]
  : Args['length'] extends 2
    ? [Args[0], Args[1]]
    : Args;

/** Runs in place of a tap. `next` runs the tap with the same arguments, or with those given. */
type Around<Args extends unknown[]> = (
  next: (...args: Merged<Args> | []) => unknown,
  ...args: Args
) => unknown;

type Extension<Args extends unknown[]> =
  | Around<Args>
  | {
      /** Only the taps with this name. */
      tap?: string;
      /** Only the taps at this stage. */
      stage?: number;
      /** Runs in place of each such tap. */
      around: Around<Args>;
    };

/** Functions by hook, with the hooks and arguments of the bundlers that are installed. */
export type Extensions = {
  [Name in NamesIn<CompilerHooks>]?: Extension<ArgumentsOf<CompilerHooks, Name>>;
} & {
  [Name in NamesIn<CompilationHooks> as `compilation.${Name}`]?: Extension<
    ArgumentsOf<CompilationHooks, Name>
  >;
};

/** Returns the plugin to use in place of `plugin`, with functions around its taps. */
export function extend<
  Plugin extends { apply(compiler: never): void } | ((compiler: never) => void),
>(plugin: Plugin, extensions: Extensions): Plugin {
  return extendPlugin(plugin, extensions) as Plugin;
}
