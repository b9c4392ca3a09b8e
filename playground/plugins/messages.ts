import { relative, resolve } from 'node:path';
import type { Argument, Expression } from 'oxc-parser';
import { Ploadin, type Build, type LoaderContext, type ModuleRecord } from 'ploadin';
import { PluginSystem, SyncWaterfallHook } from 'ploadin/hooks';
import { readLocales, type Locales } from './locales.ts';
import { lineAt, SCRIPT, walk } from './scripts.ts';

type Message = { text: string; line: number };
type Catalogues = Record<string, Record<string, string>>;

/**
 * Finds `t('…')` and `i18n.t('…')` calls, and translates them with the files in `folder`. Emits a
 * catalogue per locale, and serves them all as `virtual:messages`.
 */
export class MessagesPlugin extends Ploadin<Message> {
  /** For other plugins to add catalogues. */
  readonly plugins = new PluginSystem({
    catalogues: new SyncWaterfallHook<{ texts: string[]; catalogues: Catalogues }>(),
  });
  readonly #folder: string;

  constructor({ folder = 'locales' }: { folder?: string } = {}) {
    super();
    this.#folder = folder;
  }

  /** The loader uses no field, and the catalogues are made anew in each build. */
  override cacheKey(): string {
    return '';
  }

  override setup(build: Build<Message>): void {
    const { context } = build.compiler;
    const folder = resolve(context, this.#folder);
    let read: Locales | undefined;
    const locales = (): Locales => (read ??= readLocales(folder));
    build.onStart(() => (read = undefined));
    build.rule({ test: SCRIPT, exclude: /node_modules/, code: /\bt\s*(?:\(|<|\?\.)/ });

    build.virtual('virtual:messages', ({ records, addDependency }) => {
      addDependency(folder);
      const json = JSON.stringify(this.#catalogues(records, locales()));
      return `export default JSON.parse(${JSON.stringify(json)});`;
    });

    build.onAssets(({ records, emit, warn, compilation }) => {
      compilation.contextDependencies.add(folder);
      for (const [locale, catalogue] of Object.entries(this.#catalogues(records, locales()))) {
        emit(`messages/${locale}.json`, `${JSON.stringify(catalogue, null, 2)}\n`);
      }
      for (const [locale, translations] of locales()) {
        for (const { resource, data } of records) {
          if (translations.has(data.text.normalize())) continue;
          warn(`${relative(context, resource)}:${data.line}: no ${locale} for "${data.text}"`);
        }
      }
    });
  }

  override loader(context: LoaderContext, content: string): void {
    walk(context.resourcePath, content, {
      CallExpression: ({ callee, arguments: [first], start }) => {
        const text = first && isTranslate(callee) ? textOf(first) : undefined;
        if (typeof text === 'string') this.record(context, { text, line: lineAt(content, start) });
      },
    });
  }

  #catalogues(records: ModuleRecord<Message>[], locales: Locales): Catalogues {
    const texts = [...new Set(records.map(({ data }) => data.text))].sort();
    const catalogues: Catalogues = {};
    for (const [locale, known] of locales) {
      const translated = texts.map((text) => [text, known.get(text.normalize()) ?? text]);
      catalogues[locale] = Object.fromEntries(translated);
    }
    return this.plugins.lifecycle.catalogues.emit({ texts, catalogues }).catalogues;
  }
}

function isTranslate(callee: Expression): boolean {
  const name = callee.type === 'MemberExpression' && !callee.computed ? callee.property : callee;
  return name.type === 'Identifier' && name.name === 't';
}

function textOf(argument: Argument): unknown {
  if (argument.type === 'Literal') return argument.value;
  const isPlain = argument.type === 'TemplateLiteral' && argument.expressions.length === 0;
  return isPlain ? argument.quasis[0]?.value.cooked : undefined;
}
