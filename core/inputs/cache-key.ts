import type { FailNextBuild } from '../bundler/early-errors';
import { digest } from '../helpers/digest';
import { describe, failure, problem } from '../helpers/errors';
import type { StampSource } from './inputs';

/** An instance's `cacheKey()`, or its options. Its value stays the same throughout a build. */
export class CacheKey implements StampSource {
  value: string | undefined;

  constructor(
    readonly plugin: string,
    /** The name of its stamp. */
    readonly name: string,
    readonly label: string,
    private readonly read: () => unknown,
  ) {}

  refresh(failNextBuild: FailNextBuild): void {
    try {
      const key = this.read();
      if (typeof key !== 'string') {
        throw problem(this.plugin, `it returned ${describe(key)}. Return a string.`);
      }
      this.value = digest(key);
    } catch (thrown) {
      this.value = 'failed';
      failNextBuild(failure(this.plugin, this.label, thrown));
    }
  }
}
