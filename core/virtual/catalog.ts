import { isAbsolute, resolve } from 'node:path';
import { splitRequest, type RequestParts } from '../bundler/request';
import { describe, problem } from '../helpers/errors';
import type { Stamps } from '../records/stamps';
import { FILE_PREFIX, nameFor } from './id';
import { VirtualSource, type Server } from './source';
import type { Generate } from './types';

/** A request that leads to a virtual module. */
export interface Located extends RequestParts {
  readonly source: VirtualSource;
}

/** One compiler's virtual modules. Each is found by its id, its name and its file, and no other is. */
export class Catalog {
  /** By name, which is also that of their stamps. */
  readonly sources = new Map<string, VirtualSource>();
  readonly #byId = new Map<string, VirtualSource>();
  readonly #byFile = new Map<string, VirtualSource>();

  constructor(
    private readonly context: string,
    private readonly stamps: Pick<Stamps, 'add'>,
  ) {}

  get isEmpty(): boolean {
    return this.sources.size === 0;
  }

  add(server: Server, id: string, generate: Generate<never>): void {
    if (typeof id !== 'string' || id === '') {
      throw problem(server.name, `${describe(id)} is no id. Give one such as "virtual:name".`);
    }
    const rival = this.sources.get(nameFor(id))?.plugin;
    if (rival) throw problem(server.name, `${rival} serves "${id}" already. Pick another id.`);
    const source = new VirtualSource(server, id, generate, this.context);
    this.sources.set(source.name, source);
    this.#byId.set(id, source);
    this.#byFile.set(source.file, source);
    this.stamps.add(source.name, source);
  }

  at(file: string): VirtualSource | undefined {
    return this.#byFile.get(file);
  }

  /** `folder` is the importer's, since loaders write requests for the file. */
  locate(request: string, folder: string): Located | undefined {
    // An id may hold what would be syntax in any other request.
    const whole = this.#byId.get(request);
    if (whole) return { source: whole, head: '', loaders: '', path: request, suffix: '' };
    const parts = splitRequest(request);
    const { path } = parts;
    const isFile = path.includes(FILE_PREFIX) && (path.startsWith('.') || isAbsolute(path));
    const source =
      this.#byId.get(path) ??
      this.sources.get(path) ??
      (isFile ? this.at(resolve(folder, path)) : undefined);
    return source && { ...parts, source };
  }

  /** Text of which every request that `locate` finds holds some. */
  literals(): string[] {
    return this.isEmpty ? [] : [FILE_PREFIX, ...this.#byId.keys(), ...this.sources.keys()];
  }
}
