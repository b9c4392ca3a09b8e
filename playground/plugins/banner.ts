import { Ploadin, type Build } from 'ploadin';
import { validate, type Schema } from 'schema-utils';

const SCHEMA: Schema = {
  type: 'object',
  additionalProperties: false,
  required: ['text'],
  properties: { text: { type: 'string', minLength: 1 } },
};

/** Puts a comment at the top of each chunk's scripts and stylesheets. */
export class BannerPlugin extends Ploadin {
  readonly #comment: string;

  constructor(options: { text: string }) {
    super();
    validate(SCHEMA, options ?? {}, { name: 'BannerPlugin', baseDataPath: 'options' });
    this.#comment = `/*! ${options.text.replaceAll('*/', '* /')} */\n`;
  }

  override setup(build: Build): void {
    build.onAssets(
      ({ chunks, update }) => {
        for (const file of new Set(chunks.flatMap(({ files }) => files))) {
          if (/\.([cm]?js|css)$/.test(file)) update(file, (code) => this.#comment + code);
        }
      },
      { stage: 'optimize' },
    );
  }
}
