import { expect } from 'vitest';
import { blocksOf } from '../manual/pages.js';
import { writeFiles } from './files.js';

export { writeFiles };

/**
 * Follows a page to the letter: writes each block that names its file, runs the commands of each
 * console block, and expects the lines below them in the output.
 */
export async function follow(page, { folder, bundler, shell }) {
  const blocks = blocksOf(page);
  expect(blocks.map(({ language }) => language)).toContain('console');
  for (const { language, code } of blocks) {
    const text = code.replaceAll('webpack', bundler);
    const file = /^\/\/ (\S+\.\w+)\n/.exec(text)?.[1];
    if (file) writeFiles(folder, { [file]: text });
    if (language !== 'console') continue;
    let output = '';
    for (const line of text.trim().split('\n')) {
      if (line.startsWith('$ ')) output = await shell(line.slice(2));
      else expect(output).toContain(line);
    }
  }
}
