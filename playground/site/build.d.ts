// What the plugins give the site.
declare const __BUILD_INFO__: { version: string; mode: string };

declare module 'virtual:messages' {
  const catalogues: Record<string, Record<string, string>>;
  export default catalogues;
}

declare module '*.css';
