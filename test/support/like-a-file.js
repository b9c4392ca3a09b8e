// Builds one project twice: with a file, and with a virtual module that has the same code.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { fixture, run } from '../matrix.js';
import { probe } from './ploadins.js';

const globals = { URL, process, __filename: '/out/main.js', __dirname: '/out' };

/** What the entry's default export comes to, and the stylesheets without their comments. */
async function observe(result) {
  const exported = await (await run(result, { globals })).default;
  const sheets = Object.entries(result.assets).filter(([name]) => name.endsWith('.css'));
  const css = sheets.map(([, text]) => text.replace(/\/\*[^]*?\*\//g, '').trim());
  // An asset's name has its module's in it, so its content stands in for it.
  return JSON.stringify([exported, css, result.warnings]).replace(
    /[\w@~.-]+\.(?:svg|txt)/g,
    (name) => `<${result.assets[name]?.replaceAll('"', "'") ?? `no ${name}`}>`,
  );
}

/**
 * `code` belongs to the module, which is called `name` and has the id `id`. In `files`, MODULE is
 * the request for it. WORD in the code is a word that an edit changes, and that must show.
 */
export function likeAFile(title, { name, id = `virtual:${name}`, code, files, config, ...more }) {
  const entry = 'export { default } from "MODULE";';
  const sourcesFor = (request) =>
    Object.fromEntries(
      Object.entries({ 'index.js': entry, ...files }).map(([path, text]) => [
        path,
        text.replaceAll('MODULE', request),
      ]),
    );
  const withWord = (word) => code.replaceAll('WORD', word);

  const projectOf = (open, request, files, makePlugins = () => []) =>
    open({ ...sourcesFor(request), ...files }, (given) => {
      const made = config?.(given) ?? {};
      return { ...made, plugins: [...(made.plugins ?? []), ...makePlugins(given)] };
    });
  const serving = ({ folder }) => {
    const generate = (source) => {
      source.addDependency('word');
      if (more.isDerived) void source.records;
      return withWord(readFileSync(join(folder, 'word'), 'utf8'));
    };
    return [probe({ setup: (build) => build.virtual(id, generate, more.options) })];
  };

  fixture(
    `a virtual module is like a file: ${title}`,
    async ({ watch, open }) => {
      const file = await projectOf(watch, `./${name}`, { [name]: withWord('first') });
      const first = await observe(await file.build());
      const second = await observe(await file.edit({ [name]: withWord('second') }));
      expect([first, second].map((it) => /first|second/.exec(it)?.[0])).toEqual([
        'first',
        'second',
      ]);
      if (more.shows) expect(first).toMatch(more.shows);

      const virtual = await projectOf(open, id, { word: 'first' }, serving);
      expect(await observe(await virtual.build())).toEqual(first);
      expect(await observe(await virtual.restart())).toEqual(first);
      expect(await observe(await virtual.edit({ word: 'second' }))).toEqual(second);
    },
    { skip: more.skip },
  );
}
