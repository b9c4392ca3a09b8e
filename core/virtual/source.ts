import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { digest } from '../helpers/digest';
import { describe, failure, problem } from '../helpers/errors';
import type { ModuleData } from '../records/module-data';
import type { StampSource } from '../records/stamps';
import type { ModuleRecord } from '../records/types';
import { fileFor, nameFor } from './id';
import type { Generate } from './types';

/** The instance that serves a virtual module. */
export interface Server {
  readonly name: string;
  recordsIn(data: readonly ModuleData[]): ModuleRecord<never>[];
}

/** The result of one call of a virtual module's callback. */
export interface Generated {
  readonly code: string;
  /** Changes with the code. */
  readonly version: string;
  readonly dependencies: readonly { path: string; kind: 'file' | 'folder' | 'missing' }[];
  readonly error?: Error;
}

/** Stands in for code that derives from records until all other modules are built. */
export const PLACEHOLDER: Generated = { code: '', version: 'pending', dependencies: [] };

/** One virtual module, and what is known of its code in the current build. */
export class VirtualSource implements StampSource {
  readonly name: string;
  readonly file: string;
  generated: Generated | undefined;
  /** From the last build that used it. */
  previous: Generated | undefined;
  /** Whether the callback reads `records`. Known once `probe` has ended. */
  isDerived = false;
  #probe: Promise<void> | undefined;

  constructor(
    private readonly server: Server,
    readonly id: string,
    private readonly generate: Generate<never>,
    private readonly context: string,
  ) {
    this.name = nameFor(id);
    this.file = fileFor(this.name, context);
  }

  get plugin(): string {
    return this.server.name;
  }

  get label(): string {
    return `"${this.id}"`;
  }

  get value(): string | undefined {
    return this.generated?.version;
  }

  forget(): void {
    this.previous = this.generated ?? this.previous;
    this.generated = this.#probe = undefined;
    this.isDerived = false;
  }

  /** Generates the code if that takes no records. Once per build. */
  probe(): Promise<void> {
    return (this.#probe ??= this.#run(() => {
      this.isDerived = true;
      // Stops the callback: it must not see records that are not the build's.
      throw this.tooEarly();
    }).then((generated) => {
      if (!this.isDerived) this.generated = generated;
    }));
  }

  /** The code to serve now. `version` is the one that the request names, if any. */
  async current(version?: string): Promise<Generated> {
    await this.probe();
    // rspack 1.7 rebuilds what loaders imported last time before it runs them. A request that names
    // a version has to get that code, or a loader that makes it again would find the placeholder.
    const { generated, previous } = this;
    return generated ?? (previous && previous.version === version ? previous : PLACEHOLDER);
  }

  tooEarly(): Error {
    return problem(this.plugin, `The records for "${this.id}" are not known yet.`);
  }

  async derive(data: readonly ModuleData[], versionEnd: string): Promise<void> {
    const generated = await this.#run(() => this.server.recordsIn(data));
    this.generated = { ...generated, version: `${generated.version}-${versionEnd}` };
  }

  async #run(getRecords: () => ModuleRecord<never>[]): Promise<Generated> {
    const { plugin: name, context } = this;
    const dependencies: Generated['dependencies'][number][] = [];
    let records: ReturnType<typeof getRecords> | undefined;
    try {
      const code: unknown = await this.generate({
        get records() {
          return (records ??= getRecords());
        },
        addDependency(given) {
          const path = resolve(context, given);
          const stats = statSync(path, { throwIfNoEntry: false });
          const kind = !stats ? 'missing' : stats.isDirectory() ? 'folder' : 'file';
          dependencies.push({ path, kind });
        },
      });
      if (typeof code === 'string') return { code, version: digest(code), dependencies };
      throw problem(name, `it returned ${describe(code)}. Return the module's code as a string.`);
    } catch (thrown) {
      const error = failure(name, `virtual(${JSON.stringify(this.id)})`, thrown);
      return { code: '', version: 'failed', dependencies, error };
    }
  }
}
