// The manual's signatures are the published ones, and its examples compile.
import { readdirSync, readFileSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { linesIn, published } from '../manual/declarations.js';
import { blocksOf, PAGES } from '../manual/pages.js';
import { DECLARATIONS, IMPORTS } from '../manual/scope.js';

const blocks = PAGES.flatMap(blocksOf);

describe('signatures', () => {
  const entries = ['index', 'instance-manager', 'testing', 'timing', 'extend', 'hooks', 'compat'];
  const all = entries.map(published);
  const real = new Set(all.flatMap(({ lines }) => lines.map(({ text }) => text)));
  const signatures = blocks.filter(({ isSignature }) => isSignature);

  /** The type that a heading such as `build.rule` names a member of. */
  const OWNERS = {
    plugin: 'Ploadin',
    build: 'Build',
    assets: 'Assets',
    context: 'LoaderContext',
  };
  const linesOf = ({ heading, code }) => {
    const [, holder, member] = /^(\w+)\.(\w+)$/.exec(heading) ?? [];
    if (!holder) return linesIn(code);
    expect(code).toContain(member);
    // The types that belong to a member follow it after an empty line.
    const [own, ...types] = code.split('\n\n');
    const members = linesIn(`class ${OWNERS[holder] ?? holder} {${own}}`);
    return [...members.filter(({ isMember }) => isMember), ...linesIn(types.join('\n'))];
  };

  test('each is the published one', () => {
    const wrong = signatures.flatMap((block) =>
      linesOf(block).flatMap(({ text }) => (real.has(text) ? [] : `${block.place} ${text}`)),
    );
    expect(wrong).toEqual([]);
  });

  test('each export and each of its members has one', () => {
    const documented = new Set(signatures.flatMap(linesOf).map(({ text }) => text));
    // Their declarations are computed from the bundlers' types, and the page says what they hold.
    const described = /^type (Extensions?|Around|ProjectOptions|CheckOptions|BundlerExports)\b/;
    const missing = all.flatMap(({ exported, lines }) => {
      const owners = new Set(exported);
      for (const name of owners)
        for (const { owner, bases = [] } of lines)
          if (owner === name) for (const base of bases) owners.add(base);
      return lines.filter(
        ({ owner, text, isMember }) =>
          owners.has(owner) &&
          (isMember || !text.endsWith('>')) &&
          !/: constructor\((\)|type)/.test(text) &&
          !described.test(text) &&
          !documented.has(text),
      );
    });
    expect(missing.map(({ text }) => text)).toEqual([]);
  });

  test('each member that has a heading has an example', () => {
    const examples = new Set(blocks.filter((it) => !it.isSignature).map((it) => it.heading));
    const members = signatures.map(({ heading }) => heading).filter((it) => /^\w+\.\w+$/.test(it));
    expect(members.filter((heading) => !examples.has(heading))).toEqual([]);
  });
});

function examplesInComments() {
  return ['core', 'tools']
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((it) => `${folder}/${it}`))
    .filter((file) => file.endsWith('.ts'))
    .flatMap((place) =>
      Array.from(
        readFileSync(place, 'utf8').matchAll(/@example\n([^]*?)\n *\*\//g),
        ([, text]) => ({
          place,
          language: 'ts',
          code: text.replace(/^ *\* ?/gm, ''),
        }),
      ),
    );
}

/** A TypeScript block with no import or export is a fragment, and stands in a function. */
function asModule({ code, file, language }) {
  if (file || language === 'js' || /^(import|export) /m.test(code))
    return file?.endsWith('.d.ts') ? code : `${code}\nexport {};`;
  const imports = Object.entries(IMPORTS).map(
    ([from, names]) => `import { ${names.replaceAll(' ', ', ')} } from '${from}';`,
  );
  return `${imports.join('')} export async function example() {${code}\n}`;
}

test('each example compiles, in the manual and in doc comments', () => {
  const examples = [...blocks, ...examplesInComments()].filter(
    ({ language, isSignature }) => ['ts', 'js'].includes(language) && !isSignature,
  );
  const root = resolve('tmp/manual').replaceAll('\\', '/');
  const files = new Map([[`${root}/scope.d.ts`, { text: DECLARATIONS, place: 'scope.js' }]]);
  const add = (path, text, place) => files.set(posix.join(root, path), { text, place });
  for (const [index, example] of examples.entries()) {
    const { language, place, file = `example.m${language}` } = example;
    add(`${index}/${file}`, asModule(example), place);
    // What it imports is the last block of that name on its page.
    for (const [, name] of example.code.matchAll(/ from '\.\/(.*)'/g)) {
      const imported = examples.slice(0, index).findLast((it) => it.file === name);
      if (imported) add(`${index}/${name}`, imported.code, imported.place);
    }
  }
  const options = {
    strict: true,
    noEmit: true,
    noImplicitOverride: true,
    checkJs: true,
    allowJs: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    types: ['node'],
  };
  const host = ts.createCompilerHost(options);
  const { readFile, fileExists, directoryExists } = host;
  Object.assign(host, {
    readFile: (path) => files.get(path)?.text ?? readFile(path),
    fileExists: (path) => files.has(path) || fileExists(path),
    directoryExists: (path) => path.startsWith(root) || directoryExists(path),
  });
  const program = ts.createProgram([...files.keys()], options, host);
  // JavaScript has no annotations and no `override`.
  const isForTypeScript = /implicitly has|'@override' tag/;
  const errors = ts.getPreEmitDiagnostics(program).flatMap(({ file, messageText }) => {
    const message = ts.flattenDiagnosticMessageText(messageText, ' ');
    if (file?.fileName.endsWith('js') && isForTypeScript.test(message)) return [];
    return `${files.get(file?.fileName)?.place ?? file?.fileName} ${message}`;
  });
  expect(errors).toEqual([]);
  expect(examples.length).toBeGreaterThan(90);
});
