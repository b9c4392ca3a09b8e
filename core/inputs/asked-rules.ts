import { failure } from '../helpers/errors';
import { ensure, type Awaitable } from '../helpers/values';
import type { ModuleData, Stamp } from '../records/module-data';
import type { Input } from './types';

type IsOutdated = (resource: string) => Awaitable<unknown>;

interface AskedRule {
  readonly plugin: string;
  readonly isOutdated: IsOutdated;
}

const PREFIX = 'ask:';
const LABEL = 'isOutdated()';
/** Stands for the project's folder in a stamp, since a cache may be moved. */
const FOLDER = '\n';

/**
 * The rules that have `isOutdated`. Each module that such a rule's loader runs on gets a stamp. When the
 * callback says that the module is outdated, that stamp gets a new value.
 */
export class AskedRules {
  /** What the callbacks have thrown in this build. */
  readonly errors = new Map<AskedRule, Error>();
  readonly #rules: AskedRule[] = [];
  /** By the name of the stamp. Any value is current until a callback has said otherwise. */
  readonly #values = new Map<string, string>();

  constructor(private readonly context: string) {}

  get isEmpty(): boolean {
    return this.#rules.length === 0;
  }

  /** Gives what makes the stamp for a resource. */
  add(plugin: string, isOutdated: IsOutdated): (resource: string) => Stamp {
    const prefix = `${PREFIX}${this.#rules.push({ plugin, isOutdated }) - 1}:`;
    return (resource) => {
      const name = prefix + resource.replace(this.context, FOLDER);
      return [name, this.#values.get(name) ?? ''];
    };
  }

  valueOf(name: string): string | undefined {
    return this.#values.get(name);
  }

  inputOf(name: string): Input | undefined {
    const [rule, resource] = this.#parse(name);
    const label = `${LABEL} for ${resource}`;
    return rule && { plugin: rule.plugin, label, value: this.valueOf(name) };
  }

  /** Asks about all modules at once, and about the stamps of one in their order. Gives those that are outdated. */
  async ask(all: readonly Pick<ModuleData, 'stamps'>[]): Promise<string[]> {
    const asked = new Map<string, Promise<boolean>>();
    const names = new Set<string>();
    const askAbout = async ({ stamps }: Pick<ModuleData, 'stamps'>): Promise<void> => {
      // What is built again anyway needs no more questions.
      const outdated = new Set<string>();
      for (const [name, value] of stamps) {
        const [rule, resource] = this.#parse(name);
        if (!rule || outdated.has(resource)) continue;
        const isCurrent = (this.valueOf(name) ?? value) === value;
        if (isCurrent && !(await ensure(asked, name, () => this.#renewIfOutdated(name)))) continue;
        outdated.add(resource);
        names.add(name);
      }
    };
    if (!this.isEmpty) await Promise.all(all.map(askAbout));
    return [...names];
  }

  async #renewIfOutdated(name: string): Promise<boolean> {
    const [rule, resource] = this.#parse(name);
    try {
      if (!(await rule?.isOutdated(resource))) return false;
      this.#values.set(name, `${Math.random()}`);
      return true;
    } catch (thrown) {
      this.errors.set(rule!, failure(rule!.plugin, LABEL, thrown));
      return false;
    }
  }

  #parse(name: string): [rule: AskedRule | undefined, resource: string] {
    const end = name.indexOf(':', PREFIX.length);
    const rule = name.startsWith(PREFIX) && this.#rules[Number(name.slice(PREFIX.length, end))];
    return [rule || undefined, name.slice(end + 1).replace(FOLDER, () => this.context)];
  }
}
