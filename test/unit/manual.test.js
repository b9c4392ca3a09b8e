// The manual's links lead somewhere, and the errors that it quotes exist.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { PAGES, proseOf } from '../manual/pages.js';

/** As GitHub makes them. */
const anchorsOf = (page) =>
  proseOf(page)
    .match(/(?<=^#+ ).*/gm)
    .map((heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );

const links = PAGES.flatMap((page) =>
  Array.from(proseOf(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g), ([, path, anchor]) => ({
    page,
    target: path ? posix.join(posix.dirname(page), path) : page,
    anchor,
  })),
);

test('each link leads to a file, and to a heading in it', () => {
  const leadsSomewhere = ({ target, anchor }) =>
    existsSync(target) && (!anchor || anchorsOf(target).includes(anchor));
  expect(links.filter((link) => !leadsSomewhere(link))).toEqual([]);
});

test('the README links to every page', () => {
  const linked = links.filter(({ page }) => page === 'README.md').map(({ target }) => target);
  expect(PAGES.filter((page) => page !== 'README.md' && !linked.includes(page))).toEqual([]);
});

test('each error on the page of trouble is one that ploadin gives', () => {
  const code = readdirSync('dist/shared')
    .map((file) => readFileSync(`dist/shared/${file}`, 'utf8'))
    .join()
    .replaceAll('${MOST_ROUNDS}', '20');
  const quoted = proseOf('docs/trouble.md')
    .split('## By error')[1]
    .match(/(?<=^### ).*/gm);
  expect(quoted.filter((text) => !code.includes(text))).toEqual([]);
});
