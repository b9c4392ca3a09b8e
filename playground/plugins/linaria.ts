import { dirname } from 'node:path';
import type { Options, TransformCacheCollection } from '@wyw-in-js/transform';
import { Ploadin, type Build, type LoaderContext, type LoaderResult } from 'ploadin';

/** Evaluates Linaria's templates, and gives each module a stylesheet beside it. */
export class LinariaPlugin extends Ploadin {
  readonly options: Options['pluginOptions'];
  #cache: TransformCacheCollection | undefined;
  /** What each evaluated file imports. The cache resolves that only once in a build. */
  readonly #imports = new Map<string, Set<string>>();
  #resolve = async (_request: string, _importer: string): Promise<string | null> => null;

  constructor(options: Options['pluginOptions'] = {}) {
    super();
    this.options = options;
  }

  override setup({ rule, onStart, resolvePath }: Build): void {
    // After the project's own loaders, so that it gets plain JavaScript.
    rule({ test: /\.[cm]?[jt]sx?$/i, exclude: /node_modules/, code: '@linaria/', enforce: 'post' });
    onStart(() => {
      this.#cache = undefined;
      this.#imports.clear();
    });
    this.#resolve = async (request, importer) => {
      const file = await resolvePath(request, dirname(importer));
      if (file)
        this.#imports.set(importer, (this.#imports.get(importer) ?? new Set<string>()).add(file));
      return file ?? null;
    };
  }

  override async loader(context: LoaderContext, content: string): Promise<LoaderResult> {
    // Only now, so that a warm start does without it.
    const { transform, TransformCacheCollection } = await import('@wyw-in-js/transform');
    this.#cache ??= new TransformCacheCollection();
    const { resourcePath: filename, rootContext: root } = context;
    const options = { filename, root, pluginOptions: this.options };
    const result = await transform({ options, cache: this.#cache }, content, this.#resolve).finally(
      () => {
        const reached = new Set(this.#imports.get(filename));
        for (const file of reached) {
          context.addDependency(file);
          for (const next of this.#imports.get(file) ?? []) reached.add(next);
        }
      },
    );
    const sheet =
      result.cssText && context.emitModule('.css', result.cssText, result.cssSourceMapText);
    const code = sheet ? `${result.code}\nimport ${JSON.stringify(sheet)};` : result.code;
    return { code, map: result.sourceMap };
  }
}
