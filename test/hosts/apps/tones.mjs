import { Ploadin } from 'ploadin';

/** Turns `tone('red')` into a class name, and gives the app the list of tones and their stylesheet. */
export class TonesPlugin extends Ploadin {
  #runs = 0;

  /** `more` gives tones from elsewhere, `onFound` hears of this build's, and `prelude` is code. */
  constructor({ more = () => [], onFound, prelude = '' } = {}) {
    super();
    Object.assign(this, { more, onFound, prelude });
  }

  setup(build) {
    const tonesIn = (records) =>
      [...new Set([...records.map(({ data }) => data), ...this.more()])].sort();
    build.rule({
      test: /\.(jsx?|ts|vue)$/,
      exclude: /node_modules/,
      code: "tone('",
      enforce: 'pre',
    });
    build.virtual(
      'virtual:tones',
      ({ records }) => `${this.prelude}export default ${JSON.stringify(tonesIn(records))};`,
    );
    build.virtual('virtual:tones.css', ({ records }) =>
      tonesIn(records)
        .map((tone) => `.tone-${tone} { color: ${tone} }`)
        .join('\n'),
    );
    build.onAssets(({ records, emit }) => {
      const found = records.map(({ data }) => data);
      emit('tones.json', JSON.stringify(found));
      this.onFound?.(found);
    });
    build.onEnd(() => console.log(`The loader has run ${this.#runs} times.`));
    this.invalidate = build.invalidate;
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
