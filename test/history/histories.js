// Random projects, and random things that happen to them.
import fc from 'fast-check';

export const ENTRIES = ['a.js', 'b.js'];
/** A part of a plugin's code, which a restart may find edited. */
export const PLUGIN_FILE = 'plugin.cjs';
const SCRIPTS = ['m0.js', 'm1.js', 'm2.js', 'm3.js', 'm4.js', 'm5.js'];
const SHEETS = ['s0.css', 's1.css', 's2.css'];
const DERIVED = ['virtual:words', 'virtual:words.css', 'virtual:pull'];
const OF_FAMILY = ['~count/one.js?q', '~count/two.css', '~count/one.js'];
/** What an alias and a `resolve` callback lead to, a module that is added to each entry, and a page. */
const FIXED = ['x0.js', 'x1.js', 'first.js', 'page.html'];
/** Where these lead depends on the configuration. */
const BARE = ['aliased', 'routed', 'outer'];
const FILES = [...SCRIPTS, ...SHEETS];
const KEYS = ['k0', 'k1', 'k2'];

const oneOf = (list) => fc.constantFrom(...list);
const sometimes = oneOf([false, false, false, true]);
const anImport = fc.record({
  target: oneOf([...FILES, ...SHEETS, ...DERIVED, ...BARE]),
  style: oneOf(['static', 'static', 'named', 'require', 'lazy', 'named chunk']),
  hasQuery: sometimes,
});
/** A word that names a file makes a derived module import that file. */
const content = (fewest) =>
  fc.record({
    imports: fc.array(anImport, { minLength: fewest, maxLength: fewest + 3 }),
    words: fc.array(oneOf(['one', 'two', 'three', 'm4', 'm5', 's2']), { maxLength: 2 }),
    hasKey: sometimes,
    isConstant: sometimes,
  });

const kind = (name, fields) => fc.record({ kind: fc.constant(name), ...fields });
const anyFile = oneOf([...ENTRIES, ...FILES, ...FIXED]);
const someEntries = oneOf([ENTRIES.slice(0, 1), ENTRIES, ENTRIES.slice(1)]);
/** What the configuration may say otherwise at the next start. */
const CHOICES = {
  entries: someEntries,
  alias: oneOf(['x0.js', 'x1.js']),
  isOuterExternal: fc.boolean(),
  defined: oneOf(['d0', 'd1']),
  route: oneOf(['x0.js', 'x1.js', 'external']),
  option: oneOf(['o0', 'o1']),
  field: oneOf(['f0', 'f1']),
  code: oneOf(['c0', 'c1']),
};
const FIRST_CHOICES = {
  alias: 'x0.js',
  isOuterExternal: false,
  defined: 'd0',
  route: 'x1.js',
  option: 'o0',
  field: 'f0',
  code: 'c0',
};
const otherChoice = fc.oneof(
  ...Object.entries(CHOICES).map(([name, value]) => fc.record({ [name]: value })),
);
const change = fc.oneof(
  kind('edit', { file: anyFile, content: content(0) }),
  kind('reword', { file: anyFile, content: content(0) }),
  kind('add', { file: oneOf(FILES), content: content(0), importer: anyFile, how: anImport }),
  kind('delete', { file: oneOf(FILES) }),
  kind('key', { key: oneOf(KEYS) }),
  kind('orphan', { file: oneOf(FILES) }),
  kind('adopt', {}),
  kind('break', { file: anyFile, how: oneOf(['syntax', 'missing import']) }),
);
const step = fc.oneof(
  { weight: 12, arbitrary: change },
  { weight: 1, arbitrary: kind('entries', { entries: someEntries }) },
  {
    weight: 2,
    arbitrary: kind('restart', { choices: otherChoice, meanwhile: fc.option(change, { freq: 2 }) }),
  },
  {
    weight: 1,
    arbitrary: kind('restart', {
      meanwhile: fc.option(change, { freq: 3 }),
      damage: oneOf([undefined, 'deleted', 'cut off']),
    }),
  },
);

export const histories = fc.record({
  // First, so that it is shrunk first.
  steps: fc.array(step, { maxLength: 40, size: 'max' }),
  mode: oneOf(['development', 'production']),
  splitsChunks: fc.boolean(),
  entries: someEntries,
  hasEntryFunction: fc.boolean(),
  hasPage: fc.boolean(),
  contents: fc.record(
    Object.fromEntries([
      ...ENTRIES.map((name) => [name, content(2)]),
      ...FIXED.map((name) => [name, content(0)]),
      ...FILES.map((name) => [name, fc.option(content(0), { freq: 8 })]),
    ]),
  ),
});

/** A project's sources at one point of its history. */
export class Sources {
  key = KEYS[0];
  #contents;
  #broken;
  /** Files whose imports are left out for now. */
  #orphans = new Set();

  constructor(contents, entries) {
    this.#contents = { ...contents };
    this.choices = { ...FIRST_CHOICES, entries };
  }

  choose(choices) {
    this.choices = { ...this.choices, ...choices };
  }

  /** A broken file is repaired by the next step that changes anything. */
  take({ kind, file, content, key, importer, how }) {
    const contents = this.#contents;
    this.#broken = kind === 'break' ? { file, how } : undefined;
    if (kind === 'key') this.key = key;
    if (kind === 'orphan') this.#orphans.add(file);
    if (kind === 'adopt') this.#orphans.clear();
    if (kind === 'delete') contents[file] = null;
    if (kind === 'edit' || kind === 'add') contents[file] = content;
    if (kind === 'reword') contents[file] &&= { ...content, imports: contents[file].imports };
    if (kind === 'add' && contents[importer]) {
      const imports = [...contents[importer].imports, { ...how, target: file }];
      contents[importer] = { ...contents[importer], imports };
    }
  }

  get isBroken() {
    return this.#broken !== undefined;
  }

  files() {
    const names = Object.keys(this.#contents).filter((name) => this.#contents[name]);
    const exists = (name) => !FILES.includes(name) || names.includes(name);
    const render = (name) => {
      const { imports, words, ...rest } = this.#contents[name];
      const text = RENDER[name.split('.')[1]](name, {
        ...rest,
        imports: imports.filter(({ target }) => exists(target) && !this.#orphans.has(target)),
        words: words.filter((word) => exists(`${word}.js`) && exists(`${word}.css`)),
        fault: this.#broken?.file === name ? this.#broken.how : undefined,
      });
      return [name, text];
    };
    return { 'outer.js': 'log("bundled"); /* @outer */', ...Object.fromEntries(names.map(render)) };
  }
}

const requestOf = ({ target, hasQuery }) =>
  BARE.includes(target)
    ? target
    : DERIVED.includes(target)
      ? (hasQuery ? OF_FAMILY : DERIVED)[DERIVED.indexOf(target)]
      : `./${target}${hasQuery ? '?q' : ''}`;
const RENDER = {
  js: script,
  css: stylesheet,
  html: (_name, { words }) => `<p>${comment(words)}</p>`,
};
const comment = (words) => `/* ${words.map((word) => `@${word}`).join(' ')} */`;

function script(name, { imports, words, hasKey, isConstant, fault }) {
  const statement = (it, index) => {
    const request = JSON.stringify(requestOf(it));
    if (it.style === 'require') return `require(${request});`;
    if (it.style === 'lazy') return `import(${request});`;
    if (it.style === 'named chunk') return `import(/* webpackChunkName: "named" */ ${request});`;
    if (it.style === 'static' || !it.target.endsWith('.js')) return `import ${request};`;
    return `import { name as v${index} } from ${request}; later(() => v${index});`;
  };
  // A module that is only a constant can be inlined, and is then in no chunk.
  const isOnlyConstant = isConstant && !ENTRIES.includes(name);
  return [
    comment(words),
    ...(isOnlyConstant ? [] : imports.map(statement)),
    `export const name = "${name.slice(0, -3)}";`,
    isOnlyConstant ? '' : `log("${name} ${hasKey ? 'KEY' : ''}");`,
    !isOnlyConstant && hasKey ? 'log(DEFINED + "OPTION FIELD");' : '',
    { syntax: '(', 'missing import': 'require("./missing.js");' }[fault] ?? '',
  ].join('\n');
}

function stylesheet(name, { imports, words, hasKey, fault }) {
  // Only later ones, since css-loader's output cannot run in a cycle.
  const later = imports.filter(({ target }) => SHEETS.includes(target) && target > name);
  return [
    fault === 'missing import' ? '@import "./missing.css";' : '',
    ...later.map((it) => `@import "${requestOf(it)}";`),
    comment(words),
    `a { content: "${name} ${hasKey ? 'KEY' : ''}" }`,
    fault === 'syntax' ? 'b {' : '',
  ].join('\n');
}
