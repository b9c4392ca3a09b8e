import { readdirSync, readFileSync } from 'node:fs';

export const PAGES = [
  'README.md',
  'CHANGELOG.md',
  ...readdirSync('docs', { recursive: true })
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file.replaceAll('\\', '/')}`),
];

const BLOCK = /^```(\w+)( signature)?\n([^]*?)^```/gm;

/** The code blocks of a page. `file` is the name on a block's first line, if it has one. */
export function blocksOf(page) {
  const text = readFileSync(page, 'utf8');
  return Array.from(text.matchAll(BLOCK), ({ 1: language, 2: mark, 3: code, index }) => {
    const before = text.slice(0, index);
    return {
      language,
      code,
      isSignature: Boolean(mark),
      file: /^\/\/ (\S+\.\w+)\n/.exec(code)?.[1],
      heading: before
        .match(/^#+ .*/gm)
        .at(-1)
        .replace(/^#+ /, ''),
      place: `${page}:${before.split('\n').length}`,
    };
  });
}

/** A page without its code blocks. */
export const proseOf = (page) => readFileSync(page, 'utf8').replace(BLOCK, '');
