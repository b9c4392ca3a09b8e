import { statSync } from 'node:fs';
import type { Compilation } from '../../../adapters/entries/index';
import { plainError } from '../errors';
import { Effects } from './effects';
import { WatchedPaths } from './watched-paths';
import type { WrappedPlugin } from './wrapped-plugin';

/** Holds the warnings and the watched paths that belong to no module, until the bundler can take them. */
export class BuildScope {
  readonly effects = new Effects('');
  readonly paths = new WatchedPaths();
  /** None is kept between builds. */
  compilation: Compilation | undefined;
  /** Whether the hooks before the first module are running. */
  isStarting = false;

  watch(path: string, wrapped: WrappedPlugin): void {
    this.effects.watched.push(path);
    if (this.isStarting) wrapped.watched.add(path);
  }

  handTo(compilation: Compilation): void {
    for (const text of this.effects.warnings.splice(0)) compilation.warnings.push(plainError(text));
    for (const path of this.effects.watched.splice(0)) {
      const stats = statSync(path, { throwIfNoEntry: false });
      this.paths.note(path);
      if (!stats) compilation.missingDependencies.add(path);
      else compilation[stats.isDirectory() ? 'contextDependencies' : 'fileDependencies'].add(path);
    }
  }
}
