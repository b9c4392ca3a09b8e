import type { HostClasses, HostCompiler } from '../../core/bundler/host';

export interface WebpackCompiler extends HostCompiler {
  readonly webpack: HostClasses & { readonly version: string };
}
