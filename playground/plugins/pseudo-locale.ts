import { Ploadin } from 'ploadin';
import type { MessagesPlugin } from './messages.ts';

const ACCENTED: Record<string, string> = { a: 'á', e: 'é', i: 'í', o: 'ó', u: 'ú' };
const accent = (text: string): string =>
  `[${text.replace(/[aeiou]/g, (vowel) => ACCENTED[vowel] ?? vowel)}]`;

/** Adds the locale `en-XA`, in which text that skipped `t()` stands out. */
export class PseudoLocalePlugin extends Ploadin {
  constructor(messages: MessagesPlugin) {
    super();
    messages.plugins.use({
      name: 'pseudo-locale',
      hooks: {
        catalogues({ texts, catalogues }) {
          const pseudo = Object.fromEntries(texts.map((text) => [text, accent(text)]));
          return { texts, catalogues: { ...catalogues, 'en-XA': pseudo } };
        },
      },
    });
  }
}
