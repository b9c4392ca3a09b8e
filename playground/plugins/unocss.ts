import { createGenerator, type UnoGenerator, type UserConfig } from '@unocss/core';
import { presetWind3 } from '@unocss/preset-wind3';
import { Ploadin, type Build, type LoaderContext, type Rule } from 'ploadin';

export interface UnoOptions {
  /** UnoCSS's own config. */
  config?: UserConfig;
  /** The files that name classes. */
  test?: Rule['test'];
}

/** Serves `uno.css`, with the utilities that modules name, in every compiler that has the instance. */
export class UnoPlugin extends Ploadin<string[]> {
  readonly #generator: Promise<UnoGenerator>;
  readonly #test: Rule['test'];
  #extractors = '';

  constructor({ config, test = /\.([cm]?[jt]sx?|vue|svelte|html)$/i }: UnoOptions = {}) {
    super();
    this.#generator = createGenerator(config, { presets: config?.presets ? [] : [presetWind3()] });
    this.#test = test;
  }

  /** Tokens depend on nothing else. The stylesheet is made anew in each build. */
  override cacheKey(): string {
    return this.#extractors;
  }

  override setup(build: Build<string[]>): void {
    build.rule({ test: this.#test, exclude: /node_modules/, enforce: 'pre' });
    build.onStart(async () => {
      const { extractors } = (await this.#generator).config;
      this.#extractors = extractors.map(({ name, extract }) => `${name} ${extract}`).join();
    });
    build.virtual('uno.css', async ({ allRecords }) => {
      const tokens = new Set((await allRecords()).flatMap(({ data }) => data));
      return (await (await this.#generator).generate(tokens)).css;
    });
  }

  override async loader(context: LoaderContext, content: string): Promise<void> {
    const tokens = await (await this.#generator).applyExtractors(content, context.resourcePath);
    this.record(context, [...tokens]);
  }
}
