import type { Compilation } from '../../../adapters/entries/index';
import type { Effects } from '../plugins/effects';

interface Graph {
  readonly modules: Iterable<{ nameForCondition?(): string | null | undefined }>;
  readonly moduleGraph: {
    getOutgoingConnections(module: object): Iterable<{ dependency?: { request?: string } | null }>;
  };
}

interface Noted {
  readonly effects: Effects;
  isOfThisBuild: boolean;
}

/** Keeps what `resolveId` has done for an import. A watch build does not ask about every import again. */
export class ImportEffects {
  /** By the importer's path and the request. An entry has no importer. */
  readonly #noted = new Map<string, Noted>();

  note(importer = '', request: string, effects: Effects): void {
    if (!effects.isEmpty)
      this.#noted.set(keyOf(importer, request), { effects, isOfThisBuild: true });
    else if (this.#noted.size > 0) this.#noted.delete(keyOf(importer, request));
  }

  /** To be called once in a build, when its modules are finished. Gives those of the imports that it has. */
  take(compilation: Compilation): Effects[] {
    const noted = this.#noted;
    const present = [...noted.values()].some((it) => !it.isOfThisBuild)
      ? importsIn(compilation as unknown as Graph)
      : undefined;
    for (const [key, it] of noted) {
      if (!it.isOfThisBuild && !present!.has(key)) noted.delete(key);
      it.isOfThisBuild = false;
    }
    return [...noted.keys()].sort().map((key) => noted.get(key)!.effects);
  }
}

function keyOf(importer: string, request: string | undefined): string {
  return `${importer}\n${request}`;
}

function importsIn({ modules, moduleGraph }: Graph): Set<string> {
  const keys = new Set<string>();
  for (const module of modules) {
    const path = module.nameForCondition?.();
    for (const { dependency } of path ? moduleGraph.getOutgoingConnections(module) : [])
      keys.add(keyOf(path!, dependency?.request));
  }
  return keys;
}
