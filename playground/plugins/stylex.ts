import stylex, { type Options, type Rule } from '@stylexjs/babel-plugin';
import { Ploadin, type Build, type LoaderContext, type LoaderResult } from 'ploadin';

declare module '@babel/core' {
  interface BabelFileMetadata {
    stylex?: Rule[];
  }
}

/** Compiles StyleX calls, and links one hashed stylesheet with all their rules from each page. */
export class StylexPlugin extends Ploadin<Rule[]> {
  readonly options: Partial<Options>;

  constructor(options: Partial<Options> = {}) {
    super();
    this.options = options;
  }

  override setup(build: Build<Rule[]>): void {
    build.rule({ test: /\.[cm]?[jt]sx?$/i, code: /['"]@stylexjs\/stylex['"]/, enforce: 'pre' });
    build.onAssets(
      ({ records, names, emit, addTag, url }) => {
        const css = stylex.processStylexRules(records.flatMap(({ data }) => data));
        if (!css) return;
        const sheet = emit('stylex.[contenthash:8].css', css);
        for (const page of names.filter((name) => name.endsWith('.html'))) {
          addTag(page, { tag: 'link', attributes: { rel: 'stylesheet', href: url(sheet, page) } });
        }
      },
      { stage: 'html' },
    );
  }

  override async loader(context: LoaderContext, content: string): Promise<LoaderResult> {
    const { resourcePath: filename, rootContext: rootDir } = context;
    const unstable_moduleResolution = { type: 'commonJS', rootDir };
    // A hot update does not load the page's new stylesheet.
    const runtimeInjection = Boolean(context.hot);
    const { transformAsync } = await import('@babel/core');
    const result = await transformAsync(content, {
      filename,
      babelrc: false,
      configFile: false,
      sourceMaps: context.sourceMap,
      parserOpts: {
        plugins: /\.[cm]?ts$/i.test(filename) ? ['typescript'] : ['typescript', 'jsx'],
      },
      plugins: [[stylex, { unstable_moduleResolution, runtimeInjection, ...this.options }]],
    });
    if (result?.metadata?.stylex?.length) this.record(context, result.metadata.stylex);
    return { code: result?.code ?? content, map: result?.map };
  }
}
