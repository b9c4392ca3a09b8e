/** The hooks that change chunks, from `banner` to `augmentChunkHash`. */
import { posix } from 'node:path';
import type { Assets } from '../../../adapters/entries/index';
import { plainError, show } from '../errors';
import { shortHash } from '../hash';
import { completeMap, replacedIn, unmovedMap } from '../modules/maps';
import { readCode } from '../modules/results';
import type { PluginContainer } from '../plugins/container';
import { ADDONS, type Fields } from '../plugins/hook';
import { escaped } from '../plugins/filters';
import { chunksOf, infoOf, scriptsOf, type Bundle } from './chunks';
import { inUrl } from './file-urls';

const RENDERING = [...ADDONS, 'renderChunk', 'augmentChunkHash'] as const;

/** Renders the chunks of one build. */
export class Renderer {
  /** What `augmentChunkHash` has given for each script. */
  readonly #additions = new Map<string, string>();

  constructor(
    private readonly container: PluginContainer,
    private readonly options: Fields,
  ) {}

  async render(assets: Assets): Promise<void> {
    const { container } = this;
    if (RENDERING.every((name) => container.tapsOf(name).length === 0)) return;
    const chunks = chunksOf(assets, container.files);
    await Promise.all(
      Object.keys(chunks).map(async (name) => {
        await this.#addAddons(assets, name, chunks[name]!);
        await this.#callRenderChunk(assets, name, chunks);
        await this.#askForHash(assets, name, chunks[name]!);
      }),
    );
  }

  /** To be called after minifying. The bundler renews a hash only if the content has changed. */
  augmentHashes(assets: Assets): void {
    for (const [name, text] of this.#additions)
      assets.update(name, (code) => `${code}\n// ${shortHash(text, 16)}`);
  }

  async #addAddons(assets: Assets, name: string, chunk: Fields): Promise<void> {
    const [banner, intro, outro, footer] = await Promise.all(
      ADDONS.map(async (hook) => {
        const texts = (await this.container.callAll(hook, chunk)).filter(Boolean);
        return texts.join(hook === 'intro' || hook === 'outro' ? '\n\n' : '\n');
      }),
    );
    if (!(banner || intro || outro || footer)) return;
    // As Rollup's wrapper does, a block keeps their constants from the page's other scripts.
    const [open, close] = this.options.format === 'iife' && (intro || outro) ? '{}' : '';
    assets.update(name, (code) => {
      const strict = intro && /^["']use strict/.test(code) && '"use strict";';
      return [banner, strict, open, intro, code, outro, close, footer].filter(Boolean).join('\n');
    });
  }

  async #callRenderChunk(assets: Assets, name: string, chunks: Bundle): Promise<void> {
    const { container, options } = this;
    for (const tap of container.tapsOf('renderChunk')) {
      const code = String(assets.read(name));
      if (!tap.hook.takesCode(code)) continue;
      const answer = await container.call(
        tap,
        [code, chunks[name], options, { chunks }],
        {},
        (result) => {
          const read = readCode(result);
          // For text that was only put around the code, update() finds the map by itself.
          const isUnmoved = read?.map === null && options.sourcemap && !read.code.includes(code);
          return (
            read && {
              code: read.code,
              map: isUnmoved ? unmovedMap(read.code) : completeMap(read.map),
            }
          );
        },
      );
      if (answer)
        assets.update(name, { ...answer, map: answer.map && { ...answer.map, sources: [name] } });
    }
  }

  async #askForHash(assets: Assets, name: string, chunk: Fields): Promise<void> {
    const { container } = this;
    const taps = container.tapsOf('augmentChunkHash');
    if (taps.length === 0) return;
    const { contenthash, chunkhash, fullhash } = infoOf(assets, name);
    const has = (hashes: unknown): boolean => [hashes ?? []].flat().length > 0;
    if (![contenthash, chunkhash, fullhash].some(has)) return;
    const { optimization } = container.build.compiler.options as { optimization?: Fields };
    const read = (text: unknown): string => {
      if (!text || (has(contenthash) && optimization?.realContentHash))
        return text ? String(text) : '';
      throw plainError(
        `The hash in ${show(name)} cannot change any more. Use [contenthash], and turn on "optimization.realContentHash".`,
      );
    };
    let addition = '';
    for (const tap of taps) addition += await container.call(tap, [chunk], {}, read);
    if (addition) this.#additions.set(name, addition);
  }
}

/** Puts in the final names of the files whose names were not known when their modules were built. */
export function correctFileNames({ files }: PluginContainer, assets: Assets): void {
  const renamed = new Map(Array.from(files.renamed, ([old, name]) => [inUrl(old), inUrl(name)]));
  if (renamed.size === 0) return;
  const pattern = new RegExp([...renamed.keys()].map(escaped).join('|'), 'g');
  for (const name of assets.names.filter((it) => !files.outputs.has(it)))
    replaceIn(assets, name, pattern, (old) => renamed.get(old)!);
}

/** `externals` are paths from the output folder. A chunk in a folder below that needs others. */
export function correctExternals(assets: Assets, externals: ReadonlySet<string>): void {
  if (externals.size === 0) return;
  const paths = Array.from(externals, escaped).join('|');
  const pattern = new RegExp(
    String.raw`(?<=\b(?:require\(|import\(|from\s?|import\s?)")(?:${paths})(?=")`,
    'g',
  );
  for (const [name] of scriptsOf(assets).filter(([it]) => it.includes('/')))
    replaceIn(assets, name, pattern, (path) =>
      asRequest(posix.relative(posix.dirname(name), path)),
    );
}

export function asRequest(relativePath: string): string {
  return relativePath.startsWith('../') ? relativePath : `./${relativePath}`;
}

function replaceIn(
  assets: Assets,
  name: string,
  pattern: RegExp,
  replace: (old: string) => string,
): void {
  const code = assets.read(name);
  if (typeof code === 'string' && code.search(pattern) >= 0)
    assets.update(name, replacedIn(code, name, pattern, replace));
}
