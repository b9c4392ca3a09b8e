import { statSync } from 'node:fs';
import type { Assets, Compilation } from '../../../adapters/entries/index';
import type { Scope } from './context';
import { plainError } from '../errors';
import type { EmittedFile } from '../output/files';
import type { WrappedPlugin } from './wrapped-plugin';

/** Holds what the hooks that belong to no module emit, until the bundler can take it. */
export class BuildScope implements Scope {
  #stage: 'starting' | 'building' | 'written' = 'starting';
  #compilation: Compilation | undefined;
  readonly #files: EmittedFile[] = [];
  readonly #warnings: Error[] = [];
  readonly #watched: string[] = [];

  enter(stage: 'starting' | 'building' | 'written'): void {
    this.#stage = stage;
    if (stage === 'starting') this.#files.length = 0;
  }

  emit(file: EmittedFile): void {
    if (this.#stage !== 'written') return void this.#files.push(file);
    throw plainError(
      'this.emitFile() was called after the files were written. Call it in generateBundle.',
    );
  }

  warn(warning: Error): void {
    this.#warnings.push(warning);
  }

  watch(path: string, wrapped: WrappedPlugin): void {
    this.#watched.push(path);
    if (this.#stage === 'starting') wrapped.watched.add(path);
  }

  native(): object {
    return { compilation: this.#compilation };
  }

  /** Tells which compilation is the current one. None is kept between builds. */
  follow(compilation: Compilation | undefined): void {
    this.#compilation = compilation;
  }

  handFilesTo(assets: Assets): void {
    const names = new Set(this.#files.length > 0 ? assets.names : []);
    for (const { name, content, info } of this.#files.splice(0)) {
      if (names.has(name)) assets.update(name, content);
      else names.add(assets.emit(name, content, { info }));
    }
  }

  handRestTo(compilation: Compilation): void {
    for (const warning of this.#warnings.splice(0)) compilation.warnings.push(warning);
    for (const path of this.#watched.splice(0)) {
      const stats = statSync(path, { throwIfNoEntry: false });
      if (!stats) compilation.missingDependencies.add(path);
      else compilation[stats.isDirectory() ? 'contextDependencies' : 'fileDependencies'].add(path);
    }
  }
}
