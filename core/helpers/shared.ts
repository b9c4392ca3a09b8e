/**
 * Two plugins may each bring their own copy of this package. Copies of one generation share their
 * state and act as one. The number changes whenever two copies could not read each other's state.
 */
export const GENERATION = 8;

/** The one value of this name in all copies of the package. */
export function sharedByCopies<Value>(name: string, create: () => Value): Value {
  const holder = globalThis as Record<symbol, Value | undefined>;
  return (holder[Symbol.for(`ploadin.${name}.${GENERATION}`)] ??= create());
}
