import { sharedByCopies } from '../helpers/shared';
import { isAbsolute, resolve } from 'node:path';
import { splitRequest, type RequestParts } from '../bundler/request';
import { problem } from '../helpers/errors';
import { allOrNone } from '../helpers/text-filter';
import type { Definition, VirtualModule } from './definition';
import { ADDRESS_PREFIX, idAt, nameFor } from './id';

/** A request that leads to a virtual module. */
export interface Located extends RequestParts {
  readonly module: VirtualModule;
}

const ADDRESS_AS_QUERY = new RegExp(`\\?(${ADDRESS_PREFIX}[\\w-]*)!`);
/** Shared by all compilers, since a framework hands files from one compiler to another. */
const idsByFile = sharedByCopies('idsByFile', () => new Map<string, string>());

/** One compiler's virtual modules. No two have the same id or the same file. */
export class Catalog {
  readonly definitions: Definition[] = [];
  readonly #families: Definition[] = [];
  /** The modules that belong to no family. */
  readonly #byName = new Map<string, VirtualModule>();
  readonly #byId = new Map<string, VirtualModule>();
  readonly #byFile = new Map<string, VirtualModule>();
  readonly #handedOut = new Set<string>();

  constructor(private readonly context: string) {}

  get isEmpty(): boolean {
    return this.definitions.length === 0;
  }

  add(definition: Definition): void {
    this.definitions.push(definition);
    if (definition.family) this.#families.push(definition);
    else {
      const id = String(definition.pattern);
      const rival = this.#byName.get(nameFor(id));
      if (rival) throw taken(id, rival.definition, definition);
      this.#byName.set(nameFor(id), this.#place(definition, id));
    }
    for (const { id, definition: own } of this.#byName.values()) this.#refuseRivals(id, own);
  }

  /** The module of an id, if that is served. Of one instance's families, the first serves it. */
  get(id: string): VirtualModule | undefined {
    const known = this.#byId.get(id);
    const definition = known ? undefined : this.#families.find((it) => it.family!.matches(id));
    if (!definition) return known;
    this.#refuseRivals(id, definition);
    const module = this.#place(definition, id);
    idsByFile.set(module.file, id);
    return module;
  }

  at(file: string): VirtualModule | undefined {
    return this.#byFile.get(file);
  }

  /** A module's file, for a loader that will write a request for it. */
  handOut({ file }: VirtualModule): string {
    this.#handedOut.add(file);
    return file;
  }

  /** `folder` is the importer's, since loaders write requests for the file. */
  locate(request: string, folder: string, importer?: string): Located | undefined {
    // An id may hold what would be syntax in any other request.
    const whole = this.#byId.get(request);
    if (whole) return { module: whole, head: '', loaders: '', path: request, suffix: '' };
    const parts = splitRequest(request);
    const { path } = parts;
    const module =
      this.#byName.get(path) ??
      this.#atRequestedFile(parts, folder, importer) ??
      this.get(idAt(path) ?? path);
    return module && { ...parts, module };
  }

  /** Text of which every request that `locate` finds holds some, if that is known. */
  literals(): string[] | undefined {
    const literals = allOrNone(this.definitions.map((it) => it.literals()));
    return this.isEmpty ? [] : literals && [...new Set([ADDRESS_PREFIX, ...literals])];
  }

  #atRequestedFile(
    { path, loaders, head }: RequestParts,
    folder: string,
    importer?: string,
  ): VirtualModule | undefined {
    const mayBeOurs = this.definitions.some(({ marker }) => !marker || path.includes(marker));
    if (!mayBeOurs || !(path.startsWith('.') || isAbsolute(path))) return undefined;
    const file = resolve(folder, path);
    // A cached request may be all that this process has seen of a family's module.
    const id = idAt(ADDRESS_AS_QUERY.exec(loaders)?.[1] ?? '') ?? idsByFile.get(file);
    if (id !== undefined) this.get(id);
    const module = this.at(file);
    // Nothing leads from a file to a family's id, so such an import would depend on what came before.
    const isByHand =
      importer && importer !== file && !head && !loaders && !this.#handedOut.has(file);
    return isByHand && module?.definition.family && module.definition.path ? undefined : module;
  }

  #place(definition: Definition, id: string): VirtualModule {
    const module = definition.place(id, this.context);
    const rival = this.at(module.file);
    if (rival) {
      const detail = `The virtual modules "${id}" and "${rival.id}" have the same path, ${module.file}. Give each its own path.`;
      throw problem(definition.server.name, detail);
    }
    this.#byId.set(id, module);
    this.#byFile.set(module.file, module);
    return module;
  }

  #refuseRivals(id: string, own: Definition): void {
    const rival = this.#families.find((it) => it.server !== own.server && it.family!.matches(id));
    if (rival) throw taken(id, rival, own);
  }
}

function taken(id: string, rival: Definition, own: Definition): Error {
  return problem(
    own.server.name,
    `${rival.server.name} serves the virtual module "${id}" already. Pick another id.`,
  );
}
