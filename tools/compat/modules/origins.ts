/**
 * A plugin cuts blocks out of a file in `transform`, keeps them, and gives them out in `load`. But a
 * bundler may build a block while the file is cached, or before it has built the file again. The file
 * then passes the hooks once more, only so that the plugin has its blocks.
 */
import { readFile } from 'node:fs/promises';
import type { Scope } from '../plugins/context';
import type { WrappedPlugin } from '../plugins/wrapped-plugin';
import type { PluginContainer } from '../plugins/container';
import { readAnswer } from './module-scope';

/** Knows which files one plugin has transformed. */
export class Origins {
  readonly #ever = new Set<string>();
  /** Those of this build. Each has the files that were asked to be watched for it. */
  readonly #current = new Map<string, Promise<string[]> | string[]>();

  constructor(
    private readonly container: PluginContainer,
    private readonly wrapped: WrappedPlugin,
  ) {}

  beginBuild(): void {
    this.#current.clear();
  }

  noteTransformed(id: string, watched: string[]): void {
    this.#ever.add(id);
    if (!this.#current.has(id)) this.#current.set(id, watched);
  }

  has(path: string): boolean {
    return this.#ever.has(path);
  }

  /** Ends once the plugin has transformed the file in this build. Gives files that the result needs. */
  async ensureTransformed(file: string): Promise<string[]> {
    if (!this.#current.has(file)) this.#current.set(file, this.#replay(file));
    return this.#current.get(file)!;
  }

  async #replay(file: string): Promise<string[]> {
    const watched: string[] = [];
    const nothing = (): void => {};
    const watch = (path: string): void => void watched.push(path);
    const scope: Scope = { emit: nothing, warn: nothing, watch, native: () => ({}) };
    // The bundler reports a failure when it builds the file itself.
    if (this.wrapped.hooks.transform?.takesId(file)) await this.#pass(file, scope).catch(nothing);
    return watched;
  }

  async #pass(file: string, scope: Scope): Promise<void> {
    const { container } = this;
    let code: string | undefined;
    for (const { wrapped, hook } of container.tapsOf('load')) {
      if (code !== undefined || !hook.takesId(file)) continue;
      code = readAnswer(
        await hook.handler.call(container.contextFor(wrapped, scope), file, {}),
      )?.code;
    }
    code ??= await readFile(file, 'utf8');
    for (const { wrapped, hook } of container.tapsOf('transform')) {
      if (hook.takesId(file) && hook.takesCode(code)) {
        const result: unknown = await hook.handler.call(
          container.contextFor(wrapped, scope),
          code,
          file,
          {},
        );
        code = readAnswer(result)?.code ?? code;
      }
      if (wrapped === this.wrapped) return;
    }
  }
}
