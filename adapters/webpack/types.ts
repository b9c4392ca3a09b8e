import type { NativeClasses, NativeCompiler } from '../../core/bundler/native';

export interface WebpackCompiler extends NativeCompiler {
  readonly webpack: NativeClasses & { readonly version: string };
}
