/**
 * rspack 1.7 can keep what it has built for `importModule` after it has stopped watching those
 * files. If one changes and is imported again, its old code and its old records come back.
 */
import { statSync } from 'node:fs';
import { LAST } from '../../core/bundler/hooks';
import type { NativeCompilation } from '../../core/bundler/native';
import type { RspackCaches } from './caches';
import type { RspackCompiler } from './types';

/** Tells each watch build of the changes to files that earlier builds had and the last did not. */
export function reportFormerFiles(
  compiler: RspackCompiler,
  caches: Pick<RspackCaches, 'markChanged'>,
): void {
  const former = new Map<string, string | undefined>();
  let current = new Set<string>();
  compiler.hooks.done.tap('ploadin', ({ compilation }) => {
    if (!compiler.watchMode) return;
    const last = current;
    current = new Set((compilation as NativeCompilation).fileDependencies);
    for (const path of last) if (!current.has(path)) former.set(path, stateOf(path));
    for (const path of former.keys()) if (current.has(path)) former.delete(path);
  });
  compiler.hooks.watchRun.tap({ name: 'ploadin', stage: LAST }, () => {
    for (const [path, before] of former) {
      const state = stateOf(path);
      former.set(path, state);
      if (state !== undefined && state !== before) caches.markChanged([path]);
    }
  });
}

function stateOf(path: string): string | undefined {
  try {
    const { ctimeMs, mtimeMs, size } = statSync(path);
    return `${ctimeMs} ${mtimeMs} ${size}`;
  } catch {
    return undefined;
  }
}
