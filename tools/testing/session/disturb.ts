import type { NativeClasses } from '../../../core/bundler/native';
import type { AwaitedHook } from '../../../core/bundler/types';
import { compareText } from '../../../core/helpers/values';
import { KIT } from '../options';
import type { KitCompiler } from './compiler';
import type { Disturbance } from './plan';

/** Files that are resolved within this time of each other are being built side by side. */
const GATHER_MS = 15;
const LONGEST_STEP_MS = 30;
const LONGEST_BATCH_MS = 120;
const BUDGET_MS = 240;
/** Before minimizers, hashes and all that is made from the chunks. */
const ADDITIONS_STAGE = -100;

type Resolved = { createData?: { resource?: string } };

export function disturb(compiler: KitCompiler, { order, marksChunks }: Disturbance): void {
  if (order) imposeOrder(compiler, order === 'ascending' ? 1 : -1);
  if (marksChunks) markChunks(compiler);
}

/** Holds modules back before they are built. A loader that waits would change their requests. */
function imposeOrder(compiler: KitCompiler, direction: number): void {
  const held: [resource: string, release: () => void][] = [];
  let timer: NodeJS.Timeout | undefined;
  let spentMs = 0;
  const releaseInOrder = (): void => {
    const batch = held.splice(0).sort(([a], [b]) => direction * compareText(a, b));
    const step = Math.min(LONGEST_STEP_MS, LONGEST_BATCH_MS / batch.length);
    batch.forEach(([, release], rank) => setTimeout(release, rank * step));
    spentMs += GATHER_MS + (batch.length - 1) * step;
  };

  compiler.hooks.normalModuleFactory.tap(KIT, ({ hooks }) => {
    const { afterResolve } = hooks as unknown as { afterResolve: AwaitedHook<[Resolved]> };
    afterResolve.tapPromise(KIT, async ({ createData }) => {
      const resource = createData?.resource;
      if (!resource || resource.includes('node_modules') || spentMs > BUDGET_MS) return;
      clearTimeout(timer);
      timer = setTimeout(releaseInOrder, GATHER_MS);
      await new Promise<void>((release) => held.push([resource, release]));
    });
  });
}

/** With code rather than a comment, which a minimizer would drop. */
function markChunks(compiler: KitCompiler): void {
  const { ConcatSource, RawSource } = (compiler as unknown as { webpack: NativeClasses }).webpack
    .sources;
  compiler.hooks.thisCompilation.tap(KIT, (compilation) => {
    compilation.hooks.processAssets.tap({ name: KIT, stage: ADDITIONS_STAGE }, () => {
      for (const file of new Set([...compilation.chunks].flatMap(({ files }) => [...files]))) {
        const [, type] = /\.([cm]?js|css)(\?|$)/.exec(file) ?? [];
        const source = type && compilation.getAsset(file)?.source;
        const mark = type === 'css' ? '\n.mark{top:0}' : '\n;globalThis.mark=1;';
        if (source) compilation.updateAsset(file, new ConcatSource(source, new RawSource(mark)));
      }
    });
  });
}
