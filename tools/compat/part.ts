import { Ploadin, type Build, type LoaderContext } from '../../adapters/entries/index';
import { andThen } from './awaitable';

type LoaderArguments = [context: LoaderContext, ...rest: never[]];

/** The members of a Ploadin that a part has. */
export interface Part {
  /** The cache key. */
  readonly options?: unknown;
  setup(build: Build): void;
  loader?(...args: LoaderArguments): unknown;
}

/** ploadin puts this into the log if it cannot read a key. */
const REMEDY = { [Symbol.for('ploadin.remedy')]: 'give the plugin the setting "key"' };

/** Runs a part as a Ploadin that has no fields, since all that it holds would be its cache key. */
export function asPloadin(name: string, part: Part): Ploadin {
  const type = named(name, Ploadin);
  Object.assign(type, { raw: Reflect.get(part.constructor, 'raw') });
  Object.assign(type.prototype, REMEDY, {
    setup: (build: Build) => part.setup(build),
    loader: part.loader && ((...args: LoaderArguments) => runLoader(part, args)),
  });
  if (part.options) Object.defineProperty(type.prototype, 'options', { get: () => part.options });
  return new type();
}

/** Rollup keeps nothing of a module that has failed. rspack 1.7 and 2.3 would keep the error. */
function runLoader(part: Part, args: LoaderArguments): unknown {
  const fail = (thrown: unknown): never => {
    args[0].cacheable(false);
    throw thrown;
  };
  try {
    return andThen(part.loader!(...args), (result) => result, fail);
  } catch (thrown) {
    return fail(thrown);
  }
}

/** Messages and reports call a Ploadin by the name of its class. */
export function named<Base extends object>(name: string, base: Base): Base {
  return { [name]: class extends (base as new () => object) {} }[name] as Base;
}
