import { describe, nameOf, problem } from '../helpers/errors';
import { ensure } from '../helpers/values';
import { WeakIds } from './weak-ids';

/** A class whose instances are `Instance`s. */
export type Class<Instance> = abstract new (...args: never[]) => Instance;

/**
 * Numbers classes, and the instances of each class, from 1. Ids are never reused, and nothing is
 * kept alive. Where a method takes a class, an instance of it serves too.
 */
export class InstanceManager<Instance extends object = object, Options = unknown> {
  readonly #classes = new WeakIds<Class<Instance>>();
  readonly #options = new WeakMap<Class<Instance>, Options>();
  readonly #instances = new WeakMap<Class<Instance>, WeakIds<Instance>>();

  /** Registers a class. Returns its id, or `undefined` if it was known already. */
  addClass(subject: Class<Instance> | Instance, options?: Options): number | undefined {
    const type = this.resolveClass(subject);
    if (this.#classes.id(type) !== undefined) return undefined;
    if (options !== undefined) this.#options.set(type, options);
    return this.#classes.add(type);
  }

  /** The class with this id. */
  getClassById(id: number): Class<Instance> | undefined {
    return this.#classes.item(id);
  }

  /** The id of a class. */
  getClassId(subject: Class<Instance> | Instance): number | undefined {
    return this.#classes.id(this.resolveClass(subject));
  }

  /** The options of a class. They are the object that was given, and not a copy. */
  getClassOptions(subject: Class<Instance> | Instance): Options | undefined {
    return this.#options.get(this.resolveClass(subject));
  }

  /** The options of the class with this id. */
  getClassOptionsById(id: number): Options | undefined {
    const type = this.getClassById(id);
    return type && this.#options.get(type);
  }

  /** Forgets a class with its options and instances. Returns whether it was known. */
  removeClass(subject: Class<Instance> | Instance): boolean {
    const type = this.resolveClass(subject);
    this.#options.delete(type);
    this.#instances.get(type)?.clear();
    return this.#classes.remove(type);
  }

  /** Registers an instance, and its class if need be. Returns the instance's id. */
  addInstance(instance: Instance): number {
    this.addClass(instance);
    const instances = this.#instancesOf(instance);
    return instances.id(instance) ?? instances.add(instance);
  }

  /** The id of an instance within its class. */
  getInstanceId(instance: Instance): number | undefined {
    return this.#instancesOf(instance).id(instance);
  }

  /** The instance of a class with this id. */
  getClassInstance(subject: Class<Instance> | Instance, id: number): Instance | undefined {
    return this.#instancesOf(subject).item(id);
  }

  /** Forgets the instance of a class with this id. Returns whether there was one. */
  removeClassInstance(subject: Class<Instance> | Instance, id: number): boolean {
    const instance = this.getClassInstance(subject, id);
    return instance !== undefined && this.removeInstance(instance);
  }

  /** Forgets an instance. Returns whether it was known. */
  removeInstance(instance: Instance): boolean {
    return this.#instancesOf(instance).remove(instance);
  }

  /** Low-level: makes `getClassById(id)` return this class. */
  setClassById(id: number, subject: Class<Instance> | Instance): void {
    this.#classes.setItem(id, this.resolveClass(subject));
  }

  /** Low-level: makes `getClassId(subject)` return this id. */
  setClassId(id: number, subject: Class<Instance> | Instance): void {
    this.#classes.setId(id, this.resolveClass(subject));
  }

  /** Low-level: replaces a class's options. */
  setClassOptions(subject: Class<Instance> | Instance, options: Options): void {
    this.#options.set(this.resolveClass(subject), options);
  }

  /** Low-level: replaces the options of the class with this id, which must exist. */
  setClassOptionsById(id: number, options: Options): void {
    const type = this.getClassById(id);
    if (!type) throw problem(nameOf(this), `No class has the id ${id}. Call addClass() first.`);
    this.#options.set(type, options);
  }

  /** Low-level: gives an instance this id. An instance that had the id is forgotten. */
  setClassInstance(instance: Instance, id: number): void {
    const instances = this.#instancesOf(instance);
    this.removeClassInstance(instance, id);
    instances.remove(instance);
    instances.setItem(id, instance);
    instances.setId(id, instance);
  }

  /** Returns the class of an instance. A class is returned as it is. */
  resolveClass(subject: Class<Instance> | Instance): Class<Instance> {
    const type: unknown =
      typeof subject === 'object' ? Object.getPrototypeOf(subject ?? {})?.constructor : subject;
    if (subject !== null && typeof type === 'function') return type as Class<Instance>;
    throw problem(
      nameOf(this),
      `${describe(subject)} is neither a class nor an instance of one. Pass a class or an instance.`,
    );
  }

  #instancesOf(subject: Class<Instance> | Instance): WeakIds<Instance> {
    return ensure(this.#instances, this.resolveClass(subject), () => new WeakIds<Instance>());
  }
}
