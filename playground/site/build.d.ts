// What the site imports that has no types of its own.
declare const __BUILD_INFO__: { version: string; mode: string };

declare module 'virtual:messages' {
  const catalogues: Record<string, Record<string, string>>;
  export default catalogues;
}

declare module '*.css';

declare module 'lodash-es/lodash.default.js' {
  const all: typeof import('lodash-es');
  export default all;
}
