/** Callbacks here never throw into the bundler, since that would end a watcher. */
import { failure } from '../helpers/errors';
import type { FailNextBuild } from '../bundler/early-errors';
import { beforeEachBuild } from '../bundler/hooks';
import type { NativeCompiler } from '../bundler/native';
import type { Build } from './types';

interface Plugin {
  readonly name: string;
  readonly compiler: NativeCompiler;
  readonly failNextBuild: FailNextBuild;
}

type Callback<Name extends 'onStart' | 'onEnd' | 'onClose'> = Parameters<Build[Name]>[0];

/** Before other plugins read the stats, so that they see a failure in `onEnd`. */
const END_STAGE = -100;

export function onStart(
  { name, compiler, failNextBuild }: Plugin,
  callback: Callback<'onStart'>,
): void {
  beforeEachBuild(compiler, name, async (isWatching) => {
    const changed = [...(compiler.modifiedFiles ?? [])].sort();
    const removed = [...(compiler.removedFiles ?? [])].sort();
    try {
      await callback({ changed, removed, isWatching });
    } catch (thrown) {
      failNextBuild(failure(name, 'onStart', thrown));
    }
  });
}

export function onEnd({ name, compiler }: Plugin, callback: Callback<'onEnd'>): void {
  compiler.hooks.done.tapPromise({ name, stage: END_STAGE }, async (stats) => {
    try {
      await callback({ stats });
    } catch (thrown) {
      stats.compilation.errors.push(failure(name, 'onEnd', thrown));
    }
  });
}

export function onClose({ name, compiler }: Plugin, callback: Callback<'onClose'>): void {
  let closing: Promise<void> | undefined;
  const run = async (): Promise<void> => {
    try {
      await callback();
    } catch (thrown) {
      // No build is left to fail, and other plugins still have to close.
      compiler.getInfrastructureLogger(name).error(failure(name, 'onClose', thrown).message);
    }
  };
  compiler.hooks.watchClose.tap(name, () => void (closing ??= run()));
  compiler.hooks.shutdown.tapPromise(name, () => (closing ??= run()));
  // A compiler whose watcher was closed can be used again.
  beforeEachBuild(compiler, { name, stage: -1 }, async () => {
    await closing;
    closing = undefined;
  });
}
