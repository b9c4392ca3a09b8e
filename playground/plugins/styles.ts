import { createHash } from 'node:crypto';
import { posix, relative } from 'node:path';
import { addMapping, GenMapping, setSourceContent, toEncodedMap } from '@jridgewell/gen-mapping';
import { parse } from 'acorn';
import { simple as walk } from 'acorn-walk';
import MagicString from 'magic-string';
import { Ploadin } from 'ploadin';

/** Turns each css`…` into a class name, and moves its text to one stylesheet per chunk. */
export class StylesPlugin extends Ploadin {
  setup(build) {
    build.rule({ test: /\.[cm]?js$/, exclude: /node_modules/, code: /\bcss\s*`/ });
    build.onAssets(
      (assets) => {
        const styled = assets.chunks.filter(({ records }) => records.length > 0);
        const sheets = styled.map((chunk) => emitSheet(chunk, assets, build.compiler.context));
        linkSheets(styled, sheets, assets);
      },
      { stage: 'final' },
    );
  }

  loader(context, content) {
    const code = new MagicString(content);
    let source = context.sourceMap ? content : undefined;
    walk(parse(content, { ecmaVersion: 'latest', sourceType: 'module', locations: true }), {
      TaggedTemplateExpression: ({
        tag,
        quasi,
        start,
        end,
        loc: {
          start: { line },
        },
      }) => {
        if (tag.name !== 'css') return;
        if (quasi.expressions.length > 0) {
          throw new Error(`css\`…\` on line ${line} has a \${}. Use a CSS variable.`);
        }
        const css = quasi.quasis[0].value.raw;
        const name = `css-${createHash('sha256').update(css).digest('hex').slice(0, 8)}`;
        this.record(context, { name, css, line, source });
        source &&= '';
        code.overwrite(start, end, JSON.stringify(name));
      },
    });
    if (code.hasChanged()) return { code: code.toString(), map: code.generateMap({ hires: true }) };
  }
}

/** If maps are wanted, a module's first record has its `source`. */
function emitSheet({ name = 'chunk', records }, { emit }, context) {
  const lines = [];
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
function linkSheets(chunks, sheets, { names, read, update }) {
  const pages = names.filter((name) => name.endsWith('.html'));
  const loads = (page, { files }) => files.some((file) => read(page).includes(file));
  const isLazy = chunks.map((chunk) => !pages.some((page) => loads(page, chunk)));
  for (const page of pages) {
    const links = sheets
      .filter((_sheet, index) => isLazy[index] || loads(page, chunks[index]))
      .map((sheet) => posix.relative(posix.dirname(page), sheet))
      .map((path) => path.split('/').map(encodeURIComponent).join('/'))
      .map((href) => `<link rel="stylesheet" href="${href}">`);
    update(page, (html) => html.replace('</head>', (end) => links.join('') + end));
  }
}
