import { relative, sep } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { HostCompilation } from '../../bundler/host';
import { lazy } from '../../helpers/lazy';
import type { BuildResult } from '../types';

const memfs = lazy<typeof import('memfs')>('memfs');

export interface KitStats {
  readonly compilation: HostCompilation;
  toJson(
    options: object,
  ): Record<
    'errors' | 'warnings',
    { message: string; moduleName?: string; file?: string; loc?: string }[]
  >;
}

/** A build's result, and which of its assets the bundler made by itself. */
export interface Outcome {
  readonly result: BuildResult;
  readonly chunkFiles: ReadonlySet<string>;
  /** The sources of the files that asset modules became, by the name that the bundler chose. */
  readonly sources: ReadonlyMap<string, string>;
}

/** One compiler's output folder, in memory. */
export class Output {
  readonly #volume = new (memfs().Volume)();
  readonly fileSystem = memfs().createFsFromVolume(this.#volume);
  /** A watcher leaves the assets of earlier builds lying there. */
  readonly #everEmitted = new Set<string>();

  read(stats: KitStats): Outcome {
    const { compilation } = stats;
    const fileOf = (name: string): string => name.replace(/[?#].*/s, '');
    const assets = compilation.getAssets();
    const current = new Set(assets.map(({ name }) => fileOf(name)));
    for (const name of current) this.#everEmitted.add(name);

    const files = Object.entries(this.#volume.toJSON(undefined, {}, false, true))
      .flatMap(([path, content]) => {
        const name = relative(compilation.compiler.outputPath, path).replaceAll(sep, '/');
        const isLeftOver = this.#everEmitted.has(name) && !current.has(name);
        return content === null || isLeftOver ? [] : [[name, Buffer.from(content)] as const];
      })
      .sort(([a], [b]) => (a < b ? -1 : 1));

    const chunkFiles = new Set([...compilation.chunks].flatMap((it) => [...it.files].map(fileOf)));
    for (const { name, info } of assets) {
      if (!chunkFiles.has(fileOf(name))) continue;
      for (const related of Object.values(info.related ?? {}).flat()) chunkFiles.add(related);
    }

    const json = stats.toJson({ all: false, errors: true, warnings: true });
    const messages = (kind: 'errors' | 'warnings'): string[] =>
      json[kind].map(({ moduleName, file, loc, message }) => {
        const place = moduleName || [file, file && loc].filter(Boolean).join(':');
        return stripVTControlCharacters(place ? `${place}: ${message}` : message);
      });
    return {
      chunkFiles,
      sources: new Map(
        assets.flatMap(({ name, info: { sourceFilename } }) =>
          typeof sourceFilename === 'string' ? [[fileOf(name), sourceFilename]] : [],
        ),
      ),
      result: {
        assets: Object.fromEntries(files.map(([name, bytes]) => [name, bytes.toString()])),
        bytes: Object.fromEntries(files),
        errors: messages('errors'),
        warnings: messages('warnings'),
      },
    };
  }
}
