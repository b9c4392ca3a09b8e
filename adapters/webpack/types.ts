import type { HostClasses, HostCompiler } from '../../core/bundler/native';

export interface WebpackCompiler extends HostCompiler {
  readonly webpack: HostClasses & { readonly version: string };
}
