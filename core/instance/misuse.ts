import type { NativeCompiler } from '../bundler/native';
import { useItems } from '../bundler/use-items';
import { nameOf, problem } from '../helpers/errors';
import { unwrap } from './registry';

function usedAsLoader(plugin: string): Error {
  return problem(
    plugin,
    'A rule uses the instance itself as a loader. Put "instance.asLoader" in "use".',
  );
}

export function refuseInstancesInRules(compiler: NativeCompiler): void {
  for (const { item } of useItems(compiler.options.module.rules)) {
    const misplaced = unwrap(item) ?? unwrap(item.loader);
    if (misplaced) throw usedAsLoader(nameOf(misplaced));
  }
}

/**
 * A bundler that finds an instance in `use` fails before any of our code runs, with a message that
 * names neither class nor remedy. Its first step is to read the item's `ident` or to call
 * `loader.startsWith`, so those two explain the mistake.
 */
export function trapUseAsLoader(instance: object, base: object): void {
  if (!Object.hasOwn(base, 'ident')) {
    Object.defineProperties(base, { ident: identTrap, startsWith: startsWithTrap() });
  }
  const method = Reflect.getPrototypeOf(instance);
  const loader = method && Object.getOwnPropertyDescriptor(method, 'loader')?.value;
  if (typeof loader === 'function') {
    Reflect.defineProperty(loader, 'startsWith', startsWithTrap(nameOf(instance)));
  }
}

const identTrap: PropertyDescriptor = {
  get(this: object): never {
    throw usedAsLoader(nameOf(this));
  },
  // A subclass may have a field of this name.
  set(this: object, value: unknown): void {
    const field = { value, writable: true, enumerable: true, configurable: true };
    Object.defineProperty(this, 'ident', field);
  },
};

function startsWithTrap(plugin?: string): PropertyDescriptor {
  return {
    configurable: true,
    writable: true,
    value(this: object): never {
      throw usedAsLoader(plugin ?? nameOf(this));
    },
  };
}
