import { createHash } from 'node:crypto';
import { Ploadin, type Build, type LoaderContext, type LoaderResult } from 'ploadin';

const SPRITE = 'virtual:sprite.svg';
const ROOT = /<svg\b((?:"[^"]*"|'[^']*'|[^'">])*?)(?:\/>|>([^]*)<\/svg\s*>)/;
const ATTRIBUTE = /([\w:-]+)\s*=\s*("[^"]*"|'[^']*')/g;
const ID_OR_REFERENCE = /(\sid\s*=\s*["']|href\s*=\s*["']#|url\(\s*["']?#)/g;

/** Puts the SVGs that scripts import into one hashed sprite. An import gives the URL for `<use>`. */
export class SpritePlugin extends Ploadin<string> {
  override setup({ rule, virtual }: Build<string>): void {
    const issuer = /\.([cm]?[jt]sx?|vue|svelte)$/i;
    rule({
      test: /\.svg$/i,
      exclude: SPRITE,
      issuer,
      dependency: { not: 'url' },
      type: 'javascript/auto',
    });
    rule({
      test: SPRITE,
      type: 'asset/resource',
      generator: { filename: 'sprite.[contenthash:8].svg' },
    });
    virtual(SPRITE, ({ records }) => {
      const symbols = new Set(records.map(({ data }) => data));
      return `<svg xmlns="http://www.w3.org/2000/svg">${[...symbols].join('')}</svg>`;
    });
  }

  override loader(context: LoaderContext, content: string): LoaderResult {
    if (context.resourcePath === SPRITE) return undefined;
    const [, head, body = ''] = ROOT.exec(content.replace(/<!--[^]*?-->/g, '')) ?? [];
    if (head === undefined) throw new Error('It has no <svg> element. Save it as SVG, in UTF-8.');

    const id = `s${createHash('sha256').update(content).digest('hex').slice(0, 8)}`;
    const root = new Map(
      Array.from(head.matchAll(ATTRIBUTE), ([, name, value = '']) => [name, value]),
    );
    const size = ['width', 'height'].map((name) => parseFloat(root.get(name)?.slice(1) ?? ''));
    if (!root.has('viewBox') && size.every(Boolean)) root.set('viewBox', `"0 0 ${size.join(' ')}"`);
    for (const name of ['id', 'width', 'height', 'xmlns']) root.delete(name);
    const attributes = Array.from(root, ([name, value]) => ` ${name}=${value}`).join('');
    // All symbols share one document, so each gets ids of its own.
    const rest = `${attributes}>${body}`.replace(ID_OR_REFERENCE, `$1${id}-`);
    this.record(context, `<symbol id="${id}"${rest}</symbol>`);
    return `import sprite from '${SPRITE}'; export default sprite + '#${id}';`;
  }
}
