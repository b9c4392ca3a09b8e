/** What an instance holds. */
import { sharedByCopies } from '../../helpers/shared';
import { ensure } from '../../helpers/values';
import { isNative, sourceOf } from './closures';
import { chainOf } from './objects';

const firstFields = sharedByCopies('firstFields', () => new WeakMap<object, object>());
const classSources = new WeakMap<object, string>();

/**
 * A copy of an instance's public fields, and of the static ones of its classes, from the first time
 * that it is asked for. `options` is left out, since it is read anew for each build.
 */
export function firstFieldsOf(instance: object): object {
  return ensure(firstFields, instance, () => {
    const fields: PropertyDescriptorMap = {};
    for (const type of holdersFrom(instance.constructor).reverse()) {
      for (const [name, field] of Object.entries(Object.getOwnPropertyDescriptors(type)))
        if (field.enumerable && !isCode(name, field)) fields[`static ${name}`] = field;
    }
    for (const key of Reflect.ownKeys(instance)) {
      const field = Reflect.getOwnPropertyDescriptor(instance, key)!;
      // The registry's ids depend on how many instances the process has made.
      const isId = typeof key === 'symbol' && !field.enumerable;
      if (key !== 'options' && !isId) fields[key] = field;
    }
    const { classOptions: value } = instance as { classOptions?: unknown };
    if (value !== undefined) fields.classOptions = { value };
    return Object.create(null, fields) as object;
  });
}

/** The source of an instance's classes and of their methods, whether declared there or assigned. */
export function classSourceOf(instance: object): string {
  return ensure(classSources, instance, () => readClasses(instance));
}

function readClasses(instance: object): string {
  const holders = [...holdersFrom(instance).slice(1), ...holdersFrom(instance.constructor)];
  return holders
    .flatMap((holder) => Object.entries(Object.getOwnPropertyDescriptors(holder)))
    .filter(([name, field]) => isCode(name, field))
    .map(([name, { get, value = get }]) => `${name} ${name === 'raw' ? value : sourceOf(value)}`)
    .join('\n');
}

function isCode(name: string, { get, value }: PropertyDescriptor): boolean {
  return typeof (get ?? value) === 'function' || name === 'raw';
}

/** Without `Object.prototype` and `Function.prototype`, of any realm. */
function holdersFrom(start: object): object[] {
  return chainOf(start).filter((it) => Object.getPrototypeOf(it) !== null && !isNative(it));
}
