import type { NativeCompiler } from './native';

/** Fails the build that is about to begin. Throwing instead would end a watcher. */
export type FailNextBuild = (error: Error) => void;

export function earlyErrors(compiler: NativeCompiler): FailNextBuild {
  const waiting: Error[] = [];
  compiler.hooks.thisCompilation.tap('ploadin', (compilation) => {
    for (const error of waiting.splice(0)) compilation.errors.push(error);
  });
  return (error) => void waiting.push(error);
}
