import { readdirSync, readFileSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';
import { parse } from 'acorn';
import { simple as walk } from 'acorn-walk';
import { Ploadin } from 'ploadin';
import { PluginSystem, SyncWaterfallHook } from 'ploadin/hooks';

/**
 * Finds `t('…')` calls and translates them with `<folder>/<locale>.json`. Emits a catalogue per
 * locale, and serves them all as `virtual:messages`.
 */
export class MessagesPlugin extends Ploadin {
  /** `catalogues` gets `{ texts, catalogues }`, for other plugins to add to. */
  plugins = new PluginSystem({ catalogues: new SyncWaterfallHook() });

  constructor({ folder = 'locales' } = {}) {
    super();
    this.folder = folder;
  }

  setup(build) {
    const { context } = build.compiler;
    const folder = resolve(context, this.folder);
    build.rule({ test: /\.[cm]?js$/, exclude: /node_modules/, code: /\bt\s*\(/ });

    build.virtual('virtual:messages', ({ records, addDependency }) => {
      addDependency(folder);
      const json = JSON.stringify(this.#catalogues(records, readLocales(folder)));
      return `export default JSON.parse(${JSON.stringify(json)});`;
    });

    build.onAssets(({ records, emit, warn, compilation }) => {
      compilation.contextDependencies.add(folder);
      const locales = readLocales(folder);
      for (const [locale, catalogue] of Object.entries(this.#catalogues(records, locales))) {
        emit(`messages/${locale}.json`, `${JSON.stringify(catalogue, null, 2)}\n`);
      }
      for (const [locale, translations] of locales) {
        for (const { resource, data } of records.filter((it) => !translations.has(it.data.text))) {
          warn(`${relative(context, resource)}:${data.line}: no ${locale} for "${data.text}"`);
        }
      }
    });
  }

  loader(context, content) {
    walk(parse(content, { ecmaVersion: 'latest', sourceType: 'module', locations: true }), {
      CallExpression: ({ callee, arguments: [first], loc }) => {
        const text = first?.expressions?.length === 0 ? first.quasis[0].value.cooked : first?.value;
        if (callee.name !== 't' || typeof text !== 'string') return;
        this.record(context, { text, line: loc.start.line });
      },
    });
  }

  #catalogues(records, locales) {
    const texts = [...new Set(records.map(({ data }) => data.text))].sort();
    const catalogues = {};
    for (const [locale, known] of locales) {
      catalogues[locale] = Object.fromEntries(texts.map((text) => [text, known.get(text) ?? text]));
    }
    return this.plugins.lifecycle.catalogues.emit({ texts, catalogues }).catalogues;
  }
}

function readLocales(folder) {
  const files = readdirSync(folder).filter((file) => file.endsWith('.json'));
  return files.sort().map((file) => [basename(file, '.json'), readLocale(join(folder, file))]);
}

function readLocale(path) {
  try {
    const bytes = readFileSync(path);
    const json = JSON.parse(new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes));
    if (Object.getPrototypeOf(json ?? 0) !== Object.prototype) throw new Error('It is no object');
    const translations = new Map(Object.entries(json));
    for (const [text, translation] of translations) {
      if (typeof translation !== 'string') throw new Error(`The value of "${text}" is not text`);
    }
    return translations;
  } catch (cause) {
    const remedy = 'Save it as a JSON object of strings, in UTF-8 or UTF-16.';
    throw new Error(`${path} is broken: ${cause.message}. ${remedy}`, { cause });
  }
}

/** JSON starts with an ASCII character, so a zero byte tells UTF-16 that has no BOM. */
function encodingOf([first, second]) {
  if (first === 0xff || second === 0) return 'utf-16le';
  return first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8';
}
