/**
 * rspack 1.7 and 2.3 ask the `paths` of a tsconfig before any alias. So beside a tsconfig, each alias
 * of a plugin also gets a name that no `paths` has, and requests are renamed to that.
 */
import { beforeLoaders, FIRST } from '../../core/bundler/hooks';
import { splitRequest } from '../../core/bundler/request';
import { wrapResolve } from '../../core/bundler/wrap-resolve';
import type { RspackCompiler } from './types';

const PREFIX = '~ploadin-alias~';

export class Aliases {
  readonly #keys: string[] = [];

  constructor(private readonly compiler: RspackCompiler) {}

  /** Text of which each request that is renamed holds some. */
  get literals(): string[] {
    return this.#keys.map((key) => key.replace(/\$$/, ''));
  }

  /** Gives the aliases to put in front of the configuration's. */
  add(aliases: Record<string, string | false>): Record<string, string | false> {
    if (!Reflect.get(this.compiler.options.resolve, 'tsConfig')) return aliases;
    this.#keys.push(...Object.keys(aliases));
    const renamed = Object.entries(aliases).map(([key, target]) => [PREFIX + key, target]);
    return { ...Object.fromEntries(renamed), ...aliases };
  }

  readonly rename = (request: string): string => {
    if (this.#keys.length === 0) return request;
    const { head, loaders, path } = splitRequest(request);
    const matches = (key: string): boolean =>
      key.endsWith('$') ? path === key.slice(0, -1) : `${path}/`.startsWith(`${key}/`);
    if (!this.#keys.some(matches)) return request;
    return head + loaders + PREFIX + request.slice(head.length + loaders.length);
  };

  renameInLoaders(): void {
    const { compiler } = this;
    if (this.#keys.length === 0) return;
    compiler.hooks.compilation.tap('ploadin', (compilation) => {
      beforeLoaders(
        compilation,
        compiler.webpack,
        { name: 'ploadin', stage: FIRST - 1 },
        (context) =>
          wrapResolve(
            context,
            (resolve) => (folder, request, callback) =>
              resolve(folder, this.rename(request), callback),
          ),
      );
    });
  }
}
