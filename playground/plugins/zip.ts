import { zipSync } from 'fflate';
import { Ploadin, type Build } from 'ploadin';
import { validate, type Schema } from 'schema-utils';

const SCHEMA: Schema = {
  type: 'object',
  additionalProperties: false,
  properties: { filename: { type: 'string', minLength: 1 }, exclude: { instanceof: 'RegExp' } },
};

// A zip stores local time, so a local date gives the same bytes in every time zone.
const FIXED_DATE = new Date(2000, 0, 1);

interface ZipOptions {
  filename?: string;
  exclude?: RegExp;
}

/** Packs the output. List it after the plugins whose files it should hold. */
export class ZipPlugin extends Ploadin {
  readonly options: ZipOptions & { filename: string };

  constructor(options: ZipOptions = {}) {
    super();
    validate(SCHEMA, options, { name: 'ZipPlugin', baseDataPath: 'options' });
    this.options = { filename: 'site.zip', ...options };
  }

  override setup(build: Build): void {
    const { filename, exclude } = this.options;
    build.onAssets(
      ({ names, read, emit }) => {
        const files = names
          .filter((name) => !exclude || name.search(exclude) < 0)
          .map((name) => [name, Buffer.from(read(name))]);
        emit(filename, zipSync(Object.fromEntries(files), { mtime: FIXED_DATE }));
      },
      { stage: 'final' },
    );
  }
}
