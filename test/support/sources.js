// The code of small modules.

/** Not a constant, since rspack 1.7 leaves an inlined constant stale in watch mode. */
export const exporting = (value) => `export default String(${JSON.stringify(value)});`;
export const from = (request) => `export { default } from ${JSON.stringify(request)};`;
