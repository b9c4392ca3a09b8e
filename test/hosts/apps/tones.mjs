import { Ploadin } from 'ploadin';

/** Turns `tone('red')` into a class name, and gives the app the list of tones and their stylesheet. */
export class TonesPlugin extends Ploadin {
  #runs = 0;

  /** `prelude` is code for the start of the script. */
  constructor({ prelude = '' } = {}) {
    super();
    this.prelude = prelude;
  }

  setup(build) {
    const tonesIn = async ({ allRecords }) =>
      [...new Set((await allRecords()).map(({ data }) => data))].sort();
    build.rule({
      test: /\.(jsx?|ts|vue)$/,
      exclude: /node_modules/,
      code: "tone('",
      enforce: 'pre',
    });
    build.virtual(
      'virtual:tones',
      async (source) => `${this.prelude}export default ${JSON.stringify(await tonesIn(source))};`,
    );
    build.virtual('virtual:tones.css', async (source) =>
      (await tonesIn(source)).map((tone) => `.tone-${tone} { color: ${tone} }`).join('\n'),
    );
    build.onAssets(({ records, emit }) => {
      const found = records.map(({ data }) => data);
      emit('tones.json', JSON.stringify(found));
    });
    build.onEnd(() => {
      console.log(`The loader has run ${this.#runs} times.`);
      this.#runs = 0;
    });
  }

  loader(context, content) {
    this.#runs++;
    // A component is loaded once as a whole, and once more for each of its blocks.
    const isBlock = context.resourceQuery.startsWith('?vue');
    return content.replace(/\btone\('(\w+)'\)/g, (_call, tone) => {
      if (!isBlock) this.record(context, tone);
      return `'tone-${tone}'`;
    });
  }
}
