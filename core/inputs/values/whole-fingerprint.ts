/** For a persistent cache, what shows of a value is not enough: the rest may differ at the next start. */
import { types } from 'node:util';
import type { Environment } from '../../bundler/types';
import { digest } from '../../helpers/digest';
import { sharedByCopies } from '../../helpers/shared';
import { ensure } from '../../helpers/values';
import type { Code } from '../code/code';
import { fileOfScript, originsOf } from '../code/origins';
import { isNative, sourceOf, usesOuterThis, variablesOf, type Variable } from './closures';
import { Fingerprint } from './fingerprint';
import { internalsOf, scriptOf } from './inspector';
import { classSourceOf, firstFieldsOf } from './instance';
import { belongsToBuild, hiddenKindOf, loadedModules, privateStateOf, tapsOfHook } from './objects';

export interface KeyedInstance {
  readonly options?: unknown;
  cacheKey?(env: Environment): unknown;
}

export interface ReadingSurroundings {
  readonly context: string;
  readonly env: Environment;
  readonly code: Code;
}

export interface FieldValues {
  /** A hash of each field, by its label. */
  readonly hashes: Record<string, string>;
  unreadable?: string;
}

const fieldValues = sharedByCopies('fieldValues', () => new WeakMap<object, FieldValues>());
const modules = new WeakMap<ReadingSurroundings, Map<unknown, string>>();

/** Reads an instance's fields once. What it gathers in them while it builds is no input. */
export function fieldValuesOf(instance: object, around: ReadingSurroundings): FieldValues {
  if (fieldValues.has(instance)) return fieldValues.get(instance)!;
  const values: FieldValues = { hashes: {} };
  // Before the reading, since two instances may hold each other.
  fieldValues.set(instance, values);
  const writer = new WholeFingerprint(instance, around);
  const note = (name: string, text: string): void =>
    void (values.hashes[`the field "${name}"`] = digest(text));
  const fields = firstFieldsOf(instance);
  for (const key of Reflect.ownKeys(fields))
    note(
      String(key),
      writer.property(instance, key, Reflect.getOwnPropertyDescriptor(fields, key)!),
    );
  try {
    for (const [name, value] of privateStateOf(instance))
      note(
        name,
        writer.field(name, () => value),
      );
  } catch {
    writer.unreadable ??= 'its #private fields cannot be read in this runtime';
  }
  values.unreadable = writer.unreadable;
  return values;
}

/** Also writes private state and the code behind a value, or refuses what it cannot read. */
export class WholeFingerprint extends Fingerprint {
  constructor(
    /** Holds the values. */
    private readonly owner: object,
    private readonly around: ReadingSurroundings,
  ) {
    super(around.context);
  }

  protected override writeObject(subject: object): string {
    const isData = Array.isArray(subject) || types.isMap(subject) || types.isSet(subject);
    const asModule = isData ? undefined : this.#writeModule(subject);
    if (asModule !== undefined) return asModule;
    const kind = hiddenKindOf(subject);
    if (kind) return this.refuse(kind);
    const taps = tapsOfHook(subject);
    if (taps) return this.field('taps', () => taps);
    const hidden = privateStateOf(subject).map(([name, value]) => this.field(name, () => value));
    return super.writeObject(subject) + hidden.join();
  }

  protected override writeFunction(subject: object): string {
    const asModule = this.#writeModule(subject);
    if (asModule !== undefined) return asModule;
    const source = sourceOf(subject);
    if (isNative(subject)) return this.#writeNative(subject, source);
    if (usesOuterThis(source) && !this.#isInClass(source))
      return this.refuse('a function that uses "this" from outside itself');

    const { code } = this.around;
    const internals = internalsOf(subject);
    const script = this.#isInClass(source) ? undefined : scriptOf(internals);
    const file = script && fileOfScript(script);
    const isCode = ({ name, isTopLevel }: Variable): boolean =>
      isTopLevel &&
      (file
        ? code.isInPackage(file) || code.isImportedIn(file, name)
        : (script?.startsWith('node:') ?? true));
    const used = variablesOf(source, internals).map((variable) => {
      const { name, value } = variable;
      if (value === this.owner || this.#isImport(value) || isCode(variable)) return '';
      if (typeof value === 'function') return this.write(value);
      return this.refuse(`a function that uses the variable "${name}" from outside itself`);
    });
    const fields = Object.entries(subject).filter(([, value]) => Object(value) !== value);
    // The stack may not have shown its file, as when a host calls "new" for the configuration.
    return `${source}${used}${fields}${file ? code.follow([file]).hash : ''}`;
  }

  #writeNative(subject: object, source: string): string {
    const { name } = subject as { name: string };
    if (!name.startsWith('bound ') && !source.startsWith('function ()')) return source;
    const { '[[BoundThis]]': self, '[[BoundArgs]]': given, ...rest } = internalsOf(subject);
    const method =
      self === this.owner && given?.length === 0 && sourceOf(rest['[[TargetFunction]]']!);
    return method && this.#isInClass(method) ? method : this.refuse('a bound function');
  }

  /** Another plugin brings its own code and its own key. */
  protected override writeInstance(other: KeyedInstance): string {
    if (other === this.owner) return 'this';
    const { code, env } = this.around;
    const { hash } = code.follow(code.makersAmong(originsOf(other)));
    const { hashes, unreadable } = fieldValuesOf(other, this.around);
    const [path, before] = [this.path, this.unreadable];
    this.path = [];
    const options = super.writeInstance(other);
    this.path = path;
    this.unreadable = other.cacheKey ? before : (this.unreadable ?? unreadable);
    return JSON.stringify([hash, classSourceOf(other), hashes, options, other.cacheKey?.(env)]);
  }

  /** What a package exports counts by the package's version. Its JSON may have been changed. */
  #writeModule(subject: object): string | undefined {
    const file = this.#loaded.get(subject);
    if (file === '') return `built-in ${typeof subject === 'function' ? subject.name : ''}`;
    const { code } = this.around;
    if (!file || file.endsWith('.json') || !code.isInPackage(file)) return undefined;
    return this.write(file) + code.follow([file]).hash;
  }

  /** Also as compilers to CommonJS wrap one. */
  #isImport(value: unknown): boolean {
    if (typeof value !== 'object' || value === null) return false;
    const { default: main, __esModule } = value as Record<string, unknown>;
    return (
      Object.prototype.toString.call(value) === '[object Module]' ||
      __esModule === true ||
      belongsToBuild(value) ||
      this.#loaded.has(value) ||
      (Object(main) === main && this.#loaded.has(main))
    );
  }

  #isInClass(source: string): boolean {
    return classSourceOf(this.owner).includes(source);
  }

  get #loaded(): Map<unknown, string> {
    return ensure(modules, this.around, loadedModules);
  }
}
