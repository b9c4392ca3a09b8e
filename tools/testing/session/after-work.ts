import { setTimeout } from 'node:timers/promises';
import { KIT } from '../options';
import type { KitCompiler } from './compiler';

const POLL_MS = 10;
/** A program that takes longer may be a server. */
const LONGEST_MS = 5000;

/**
 * Work that plugins start at the end of a build and do not wait for, such as a program that writes a
 * manifest. A bundler's command exits only after it. This is for a compiler that has its own process.
 */
export class AfterWork {
  /** The programs that were running before, such as workers. */
  #earlierPrograms = Infinity;

  follow({ hooks }: KitCompiler): void {
    hooks.emit.tap({ name: KIT, stage: -Infinity }, () => {
      this.#earlierPrograms = Math.min(this.#earlierPrograms, count('ProcessWrap'));
    });
  }

  async ended(): Promise<void> {
    const isBusy = (): boolean =>
      count('ProcessWrap') > this.#earlierPrograms || count('FSReq') > 0;
    for (const start = Date.now(); isBusy() && Date.now() - start < LONGEST_MS;)
      await setTimeout(POLL_MS);
    this.#earlierPrograms = Infinity;
  }
}

function count(kind: string): number {
  return process.getActiveResourcesInfo().filter((it) => it.startsWith(kind)).length;
}
