import type { NativeCompiler } from '../../core/bundler/native';

/** Nothing waits for a child compiler's cache, and rspack 2.3 aborts if the next child meets it. */
export function keepOffDisk({ options }: NativeCompiler): void {
  const { experiments } = options as { experiments?: { cache?: unknown } };
  options.cache = false;
  if (experiments?.cache) Object.assign(options, { experiments: { ...experiments, cache: false } });
}
