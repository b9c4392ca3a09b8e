import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { describe } from '../../../core/helpers/errors';
import type { BuildResult } from '../types';
import type { KitStats } from './compiler';
import type { ListedPlugin } from './plugins';
import type { BuildInputs } from './inputs';

/** What the bundler says of an asset. */
export interface AssetFacts {
  /** Whether it is a chunk's file, or belongs to one as a source map does. */
  readonly isOfChunk: boolean;
  /** Whether a chunk has it that no user has named. */
  readonly isUnnamed: boolean;
  /** The file that it was made from, if it is an asset module or a copy. */
  readonly source: string | undefined;
}

export interface OutputFile extends Partial<AssetFacts> {
  readonly path: string;
  readonly bytes: Buffer;
  /** Whether an earlier build of this compiler wrote it, and this one said nothing of it. */
  readonly isLeftOver: boolean;
  /** Whether several compilers have emitted it. */
  readonly isContested?: boolean;
}

/** What the bundler says of a compilation. */
export interface Facts {
  /** By path. */
  readonly assets: Map<string, AssetFacts>;
  /** Those of the build, and those in its assets' names. */
  readonly hashes: string[];
  readonly errors: string[];
  readonly warnings: string[];
}

/** All that is known of a build. */
export interface Outcome extends Omit<Facts, 'assets'> {
  /** By name, from the output folder. */
  readonly files: ReadonlyMap<string, OutputFile>;
  readonly plugins: readonly ListedPlugin[];
  /** The names of the taps on the compiler's hooks. */
  readonly taps: readonly string[];
  readonly inputs?: BuildInputs;
  /** The output folders, and the files in which the bundler keeps its own state. */
  readonly bundlerPaths?: readonly string[];
  /** Whether any module was built, and not taken from a cache. */
  readonly hasBuiltModules?: boolean;
  /** Set if the build gave no result, or had no configuration. Its one error then says why. */
  readonly end?: 'threw' | 'stuck' | 'unloaded' | 'unsettled';
}

/** Read at once, since rspack frees a compilation when the next begins. */
export function factsOf(stats: KitStats): Facts {
  const { compilation } = stats;
  const pathOf = (name: string): string =>
    join(compilation.getPath(compilation.compiler.outputPath, {}), name.replace(/[?#].*/s, ''));
  const all = compilation.getAssets();
  const chunks = [...compilation.chunks];
  const ofChunks = new Set(chunks.flatMap(({ files }) => [...files]));
  const unnamed = new Set(chunks.flatMap(({ name, files }) => (name ? [] : [...files])));
  for (const { name, info } of all) {
    if (!ofChunks.has(name)) continue;
    for (const related of Object.values(info.related ?? {}).flat()) ofChunks.add(related);
  }

  const json = stats.toJson({ all: false, errors: true, warnings: true });
  const messages = (kind: 'errors' | 'warnings'): string[] =>
    json[kind].map(({ moduleName, file, loc, message }) => {
      const place = moduleName || [file, file && loc].filter(Boolean).join(':');
      return stripVTControlCharacters(place ? `${place}: ${message}` : message);
    });
  const inNames = all.flatMap(({ info }) =>
    [info.contenthash, info.chunkhash, info.fullhash].flat(),
  );
  return {
    assets: new Map(
      all.map(({ name, info: { sourceFilename } }) => [
        pathOf(name),
        {
          isOfChunk: ofChunks.has(name),
          isUnnamed: unnamed.has(name),
          source: typeof sourceFilename === 'string' ? sourceFilename : undefined,
        },
      ]),
    ),
    hashes: [compilation.hash, ...inNames].filter(
      (it): it is string => typeof it === 'string' && !!it,
    ),
    errors: messages('errors'),
    warnings: messages('warnings'),
  };
}

/** The outcome of a build that gave no result. */
export function failed(
  end: Outcome['end'],
  error: unknown,
  plugins: Outcome['plugins'] = [],
): Outcome {
  const { message } = Object(error) as { message?: unknown };
  const text = [message, error].find((it) => typeof it === 'string') ?? describe(error);
  return { files: new Map(), hashes: [], errors: [text], warnings: [], plugins, taps: [], end };
}

export function resultOf({ files, errors, warnings }: Outcome): BuildResult {
  const bytes = [...files].map(([name, file]) => [name, Buffer.from(file.bytes)] as const);
  return {
    assets: Object.fromEntries(bytes.map(([name, content]) => [name, content.toString()])),
    bytes: Object.fromEntries(bytes),
    errors: [...errors],
    warnings: [...warnings],
  };
}
