import { Ploadin, type Build } from '../../adapters/entries/index';

/** The members of a Ploadin that a part has. */
export interface Part {
  /** The cache key. */
  readonly options?: unknown;
  setup(build: Build): void;
  loader?(...args: never[]): unknown;
}

/** ploadin puts this into the log if it cannot read a key. */
const REMEDY = { [Symbol.for('ploadin.remedy')]: 'give the plugin the setting "key"' };

/** Runs a part as a Ploadin that has no fields, since all that it holds would be its cache key. */
export function asPloadin(name: string, part: Part): Ploadin {
  const type = named(name, Ploadin);
  Object.assign(type, { raw: Reflect.get(part.constructor, 'raw') });
  Object.assign(type.prototype, REMEDY, {
    setup: (build: Build) => part.setup(build),
    loader: part.loader && ((...args: never[]) => part.loader!(...args)),
  });
  if (part.options) Object.defineProperty(type.prototype, 'options', { get: () => part.options });
  return new type();
}

/** Messages and reports call a Ploadin by the name of its class. */
export function named<Base extends object>(name: string, base: Base): Base {
  return { [name]: class extends (base as new () => object) {} }[name] as Base;
}
