import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';

/**
 * Follows a page to the letter: writes each block that names its file, runs the commands of each
 * console block, and expects the lines below them in the output.
 */
export async function follow(page, { folder, bundler, shell }) {
  const blocks = [...readFileSync(page, 'utf8').matchAll(/^```(\w+)\n([^]*?)^```/gm)];
  expect(blocks.map(([, language]) => language)).toContain('console');
  for (const [, language, original] of blocks) {
    const text = original.replaceAll('webpack', bundler);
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

export function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}
