import type { NativeClasses, NativeCompiler } from '../../core/bundler/native';
import type { ExternalsList } from '../../core/resolving/externals';

/** The externals of each ExternalsPlugin that stands in the configuration's `plugins`. */
export function listedExternals({
  options,
  webpack,
}: NativeCompiler & { webpack: NativeClasses }): ExternalsList[] {
  const listed = options.plugins.filter((it) => it instanceof webpack.ExternalsPlugin);
  return (listed as { type?: string; externals?: unknown }[]).map(({ type, externals }) => ({
    type,
    items: externals,
  }));
}
