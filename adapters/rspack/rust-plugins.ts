import type { NativeCompiler } from '../../core/bundler/native';
import type { Bundler } from '../../core/bundler/types';
import { privateMember } from '../shared/private-api';
import type { RspackCompiler } from './types';

export interface RustPlugin {
  readonly name: string;
  readonly options: {
    type?: string;
    fallbackType?: string;
    externals?: unknown[];
    webAsync?: boolean;
  };
}

/** The plugins that run in Rust, in their order. rspack reads the list when its first build begins. */
export function rustPlugins(compiler: RspackCompiler, bundler: Bundler): RustPlugin[] {
  return privateMember(bundler, compiler, '__internal__builtinPlugins');
}

/** How many plugins that run in Rust have been applied so far. Any other bundler has none. */
export function countRustPlugins(compiler: NativeCompiler, bundler: Bundler): number {
  return bundler.name === 'rspack'
    ? rustPlugins(compiler.root as RspackCompiler, bundler).length
    : 0;
}
