import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { types } from 'node:util';
import type { Dependency } from '../bundler/dependencies';
import type { NativeContext } from '../bundler/native';
import { describe, failure, problem } from '../helpers/errors';
import { textFilter, type TextFilter } from '../helpers/text-filter';
import { ANYTHING, checkOptions, FLAG, text } from '../helpers/validate';
import type { RecordReader } from '../coordinator/types';
import type { ModuleData } from '../records/module-data';
import type { FollowedCall } from '../loader/run';
import type { ModuleRecord } from '../records/types';
import { FILE_PREFIX, fileFor, nameFor } from './id';
import type { VirtualCallback, VirtualOptions } from './types';

const EXPECTED = { path: ANYTHING, marker: text('a text'), cache: FLAG };

/** The instance that serves a virtual module. */
export interface Server {
  readonly name: string;
  readonly key: string | undefined;
  addInputsTo(context: NativeContext): void;
  followCall(declare: (dependency: Dependency) => void): FollowedCall;
  reader(ownRecords: () => ModuleRecord<never>[]): RecordReader<never>;
  recordsIn(data: readonly ModuleData[]): ModuleRecord<never>[];
}

/** One id that is served, with any query. */
export interface VirtualModule {
  readonly definition: Definition;
  readonly id: string;
  readonly file: string;
  /** The id as rules see it. A module with `path` has none, and is known only by its file. */
  readonly name: string | undefined;
}

/** One call of `build.virtual`. */
export class Definition {
  /** The filter of the ids that it serves, if it serves a family. */
  readonly family: TextFilter | undefined;
  /** The filter of the id or the ids that it serves. */
  readonly ids: TextFilter;
  readonly path: VirtualOptions['path'];
  /** Text that the name of each of its files holds, if that is known before they are placed. */
  readonly marker: string | undefined;
  readonly isCached: boolean;

  constructor(
    readonly server: Server,
    readonly pattern: string | RegExp,
    readonly generate: VirtualCallback<never>,
    options: VirtualOptions = {},
  ) {
    const { name } = server;
    checkOptions(name, 'virtual option', options, EXPECTED);
    this.isCached = options.cache ?? false;
    this.path = options.path;
    this.marker = this.path === undefined ? FILE_PREFIX : options.marker;
    this.family = types.isRegExp(pattern) ? textFilter(pattern) : undefined;
    if (!this.family && (typeof pattern !== 'string' || pattern === '')) {
      throw problem(
        name,
        `build.virtual() got ${describe(pattern)} as its id. Give one such as "virtual:name", or a RegExp.`,
      );
    }
    this.ids = this.family ?? textFilter(pattern, 'whole');
  }

  /** Text of which every request for one of its modules holds some, if that is known. */
  literals(): string[] | undefined {
    const { family, path, pattern, marker } = this;
    const ofIds = family ? family.literals() : [String(pattern), nameFor(String(pattern))];
    if (!ofIds || (family && typeof path === 'function' && !marker)) return undefined;
    return [...ofIds, marker ?? basename(this.#pathOf(String(pattern)))];
  }

  place(id: string, context: string): VirtualModule {
    if (this.path === undefined) {
      return { definition: this, id, file: fileFor(id, context, !!this.family), name: nameFor(id) };
    }
    const file = resolve(context, this.#pathOf(id));
    if (!basename(file).includes(this.marker ?? '')) {
      throw problem(
        this.server.name,
        `The path of "${id}" is ${file}, whose name lacks the marker "${this.marker}". Put the marker into each name.`,
      );
    }
    if (!existsSync(file)) return { definition: this, id, file, name: undefined };
    throw problem(
      this.server.name,
      `The path of "${id}" is ${file}, which exists. Give the virtual module a path where no file is.`,
    );
  }

  #pathOf(id: string): string {
    const { path: given, server } = this;
    let path: unknown;
    try {
      path = typeof given === 'function' ? given(id) : given;
    } catch (thrown) {
      throw failure(server.name, `path(${JSON.stringify(id)})`, thrown);
    }
    if (typeof path === 'string' && /^[^!?]+$/.test(path)) return path;
    throw problem(
      server.name,
      `The path of "${id}" is ${describe(path)}. Give a path from the project's folder, with no "!" or "?".`,
    );
  }
}
