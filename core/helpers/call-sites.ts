/** The calls on the stack, innermost first. There are none if `Error` is frozen. */
export function callSites(deepest: number): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Reflect.set(Error, 'prepareStackTrace', (_error: Error, sites: unknown) => sites);
  Reflect.set(Error, 'stackTraceLimit', deepest);
  const sites: unknown = new Error().stack;
  Reflect.set(Error, 'prepareStackTrace', prepareStackTrace);
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  return Array.isArray(sites) ? sites : [];
}
