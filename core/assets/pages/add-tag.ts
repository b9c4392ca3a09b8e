import { describe, problem } from '../../helpers/errors';
import { textOrBytes } from '../../bundler/asset-content';
import { assetNamed, isPage } from '../../bundler/asset-names';
import { warn, type AssetsCall } from '../call';
import type { Tag } from '../types';
import { update } from '../update';
import { attributeOf, Page } from './page';
import { allow } from './policy';
import { Element } from './tags';

/** Adds one element to a page. Apart from its security policy, every other byte stays as it was. */
export function addTag(call: AssetsCall, name: string, tag: Tag): void {
  const { plugin, compilation, hashes, stage } = call;
  const asset = assetNamed(compilation, name);
  if (!asset) throw noSuchPage(call, name);
  const bytes = asset.source.buffer();
  if (bytes.subarray(0, 4).includes(0)) {
    throw problem(
      plugin,
      `The page "${name}" is in UTF-16 or is not text, so addTag() cannot change it. Save it as UTF-8.`,
    );
  }
  const old = textOrBytes(bytes);
  const isBytes = typeof old !== 'string';
  // Latin-1 keeps each byte of any encoding that has ASCII in it.
  const page = new Page(isBytes ? old.toString('latin1') : old);
  const element = new Element(plugin, tag, !isBytes && !declaresOtherEncoding(page));
  const { edits, refusedBy } = allow(page, element);
  const [at, text] = [page.endOf(element.place), String(element)];
  const html = [...edits, { start: at, end: at, text }]
    .sort((a, b) => b.start - a.start)
    .reduce((all, it) => all.slice(0, it.start) + it.text + all.slice(it.end), page.html);
  update(call, asset, old, isBytes ? Buffer.from(html, 'latin1') : html);

  const what = `the <${element.name}> that addTag() added to "${name}"`;
  if (refusedBy) {
    warn(
      call,
      `The page's content security policy "${refusedBy}" will refuse ${what}. Emit its text as a file, and link that file.`,
    );
  }
  const reliesOnHash = edits.length > 0 && !element.attribute('nonce');
  if (reliesOnHash && hashes.willChangeIn(element.content, stage)) {
    warn(
      call,
      `The page's content security policy will refuse ${what}, since its text names a file whose hash is not final. Add the element at the stage "final".`,
    );
  }
  if (isBytes && hashes.willChangeIn(text, stage)) {
    warn(
      call,
      `A file's hash will change, but the name in ${what} cannot be corrected, since the page is not UTF-8. Add the element at the stage "final".`,
    );
  }
}

function declaresOtherEncoding({ metas, html }: Page): boolean {
  const encodings = metas.map(
    (meta) =>
      attributeOf(meta, 'charset') ??
      /;\s*charset=(.*)/i.exec(attributeOf(meta, 'content') ?? '')?.[1],
  );
  return !html.startsWith('\ufeff') && encodings.some((it) => it && !/utf-?8/i.test(it));
}

function noSuchPage({ plugin, compilation }: AssetsCall, name: string): Error {
  const pages = Object.keys(compilation.assets).filter(isPage);
  const remedy =
    pages.length > 0
      ? `Use one of ${pages.join(', ')}.`
      : 'Add a plugin that makes HTML pages, and use the stage "html".';
  return problem(plugin, `There is no page ${describe(name)}. ${remedy}`);
}
