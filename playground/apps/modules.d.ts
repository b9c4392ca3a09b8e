// The modules that the plugins of these apps serve.
declare module 'virtual:routes' {
  const routes: { path: string; load(): Promise<{ default(): Node | string }> }[];
  export default routes;
}

declare module 'virtual:actions' {
  const actions: Map<string, () => Promise<(...args: unknown[]) => unknown>>;
  export default actions;
}

declare module '*?w=400;800' {
  type Size = { src: string; width: number; height: number };
  const image: Size & { srcset: string; sizes: Size[] };
  export default image;
}
