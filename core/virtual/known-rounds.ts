/**
 * Rounds start from the records that no derived module has brought in. To build each round would
 * drop the dependent modules, and build them again. So this notes which of them the code of each round
 * has brought in. That holds while those modules, their imports and the final code stay the same.
 */
import type { Caches } from '../bundler/caches';
import { readCacheFile, writeCacheFile } from '../helpers/cache-files';
import { digest } from '../helpers/digest';
import { GENERATION } from '../helpers/shared';
import { compareText, ensure } from '../helpers/values';
import { recordsAsText, type ModuleData, type Stamp } from '../records/module-data';
import type { Dependents } from './dependents';

/** The derived modules of a build, as they are built at one moment. */
export interface Built {
  /** The stamps of their code. */
  readonly stamps: readonly Stamp[];
  readonly dependents: Dependents;
}

export interface RoundResult {
  /** The stamps of the derived code that the round has made. */
  readonly stamps: readonly Stamp[];
  /** The dependent modules that this code brings in. */
  readonly dependents: readonly ModuleData[];
}

interface Saved {
  readonly hash: string;
  /** A dependent module is given by its place among all of them. */
  readonly rounds: readonly { readonly stamps: readonly Stamp[]; readonly places: number[] }[];
}

const FILE = `ploadin-rounds-${GENERATION}`;

/** To lose what it knows costs only time. */
export class KnownRounds {
  #saved: Saved | undefined;

  constructor(private readonly caches: Pick<Caches, 'ownFile'>) {}

  /** The rounds that have led to these modules, if they are known. */
  leadingTo(built: Built): RoundResult[] {
    const path = this.caches.ownFile(FILE);
    const saved = (this.#saved ??= (path && readCacheFile(path)) as Saved | undefined);
    if (!saved) return [];
    const { hash, byText } = describe(built);
    const data = [...byText.values()];
    if (hash !== saved.hash) return [];
    return saved.rounds.map(({ stamps, places }) => ({
      stamps,
      dependents: places.flatMap((place) => data[place]!),
    }));
  }

  note(built: Built, results: readonly RoundResult[]): void {
    const { hash, byText } = describe(built);
    const placeOf = new Map(Array.from(byText.keys(), (text, place) => [text, place]));
    const rounds = results.map(({ stamps, dependents }) => ({
      stamps,
      places: [...new Set(dependents.map((it) => placeOf.get(recordsAsText(it)) ?? -1))],
    }));
    // A module that a later round has dropped is not watched, so its rounds cannot be kept.
    const isKnown = rounds.every(({ places }) => !places.includes(-1));
    const saved = { hash, rounds: isKnown ? rounds : [] };
    const path = this.caches.ownFile(FILE);
    if (path && JSON.stringify(saved) !== JSON.stringify(this.#saved)) writeCacheFile(path, saved);
    this.#saved = saved;
  }
}

function describe({ stamps, dependents }: Built): {
  hash: string;
  byText: Map<string, ModuleData[]>;
} {
  const texts = Array.from(dependents.data, (it) => [recordsAsText(it), it] as const);
  const byText = new Map<string, ModuleData[]>();
  for (const [text, data] of texts.sort(([a], [b]) => compareText(a, b)))
    ensure(byText, text, () => []).push(data);
  const code = [...new Set(stamps.map(String))].sort();
  const hash = digest(JSON.stringify([code, dependents.imports, texts.map(([text]) => text)]));
  return { hash, byText };
}
