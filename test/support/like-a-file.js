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

  const play = async (open, request, write, makePlugins) => {
    const project = await open({ ...sourcesFor(request), ...write('first') }, (given) => {
      const made = config?.(given) ?? {};
      return { ...made, plugins: [...(made.plugins ?? []), ...makePlugins(given)] };
    });
    const steps = [project.build, project.restart, () => project.edit(write('second'))];
    const seen = [];
    for (const step of steps) seen.push(await observe(await step()));
    return seen;
  };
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
    async ({ open }) => {
      const [ofFile, ofVirtual] = await Promise.all([
        play(
          open,
          `./${name}`,
          (word) => ({ [name]: withWord(word) }),
          () => [],
        ),
        play(open, id, (word) => ({ word }), serving),
      ]);
      expect(ofFile.map((it) => /first|second/.exec(it)?.[0])).toEqual([
        'first',
        'first',
        'second',
      ]);
      if (more.shows) expect(ofFile[0]).toMatch(more.shows);
      expect(ofVirtual).toEqual(ofFile);
    },
    { skip: more.skip },
  );
}
