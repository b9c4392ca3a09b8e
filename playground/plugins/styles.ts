import { createHash } from 'node:crypto';
import { posix, relative } from 'node:path';
import { addMapping, GenMapping, setSourceContent, toEncodedMap } from '@jridgewell/gen-mapping';
import MagicString from 'magic-string';
import { Ploadin } from 'ploadin';
import type { Assets, Build, Chunk, LoaderContext, LoaderResult } from 'ploadin';
import { lineAt, SCRIPT, walk } from './scripts.ts';

/** If maps are wanted, a module's first style has its `source`. */
type Style = { name: string; css: string; line: number; source?: string };

/** Turns each css`…` into a class name, and moves its text to one stylesheet per chunk. */
export class StylesPlugin extends Ploadin<Style> {
  override setup(build: Build<Style>): void {
    build.rule({ test: SCRIPT, exclude: /node_modules/, code: /\bcss\s*`/ });
    build.onAssets(
      (assets) => {
        for (const chunk of assets.chunks.filter(({ records }) => records.length > 0)) {
          linkSheet(emitSheet(chunk, assets, build.compiler.context), chunk, assets);
        }
      },
      { stage: 'html' },
    );
  }

  override loader(context: LoaderContext, content: string): LoaderResult {
    const code = new MagicString(content);
    let source = context.sourceMap ? content : undefined;
    walk(context.resourcePath, content, {
      TaggedTemplateExpression: ({ tag, quasi, start, end }) => {
        if (tag.type !== 'Identifier' || tag.name !== 'css') return;
        const line = lineAt(content, start);
        if (quasi.expressions.length > 0) {
          throw new Error(`css\`…\` on line ${line} has a \${}. Use a CSS variable.`);
        }
        const css = quasi.quasis[0]?.value.raw ?? '';
        const name = `css-${createHash('sha256').update(css).digest('hex').slice(0, 8)}`;
        this.record(context, { name, css, line, source });
        source &&= '';
        code.overwrite(start, end, JSON.stringify(name));
      },
    });
    if (code.hasChanged()) return { code: code.toString(), map: code.generateMap({ hires: true }) };
  }
}

function emitSheet(
  { name = 'chunk', records }: Chunk<Style>,
  { emit }: Assets<Style>,
  context: string,
): string {
  const lines: string[] = [];
  const map = new GenMapping();
  for (const { resource, data } of records) {
    const source = relative(context, resource);
    if (data.source) setSourceContent(map, source, data.source);
    for (const [offset, text] of `.${data.name} {${data.css}}`.split('\n').entries()) {
      const original = { line: data.line + offset, column: 0 };
      addMapping(map, { source, original, generated: { line: lines.push(text), column: 0 } });
    }
  }
  if (records.some(({ data }) => data.source)) {
    const file = emit(`styles/${name}.[contenthash:8].css.map`, JSON.stringify(toEncodedMap(map)));
    lines.push(`/*# sourceMappingURL=${encodeURIComponent(posix.basename(file))} */`);
  }
  return emit(`styles/${name}.[contenthash:8].css`, `${lines.join('\n')}\n`);
}

/** A page gets the sheets of its own chunks, and those of lazy chunks, which no page names. */
function linkSheet(
  sheet: string,
  chunk: Chunk<Style>,
  { names, read, addTag, url }: Assets<Style>,
): void {
  for (const page of names.filter((name) => name.endsWith('.html'))) {
    if (chunk.isEntry && !chunk.files.some((file) => read(page).includes(file))) continue;
    addTag(page, { tag: 'link', attributes: { rel: 'stylesheet', href: url(sheet, page) } });
  }
}
