/** All that the library knows of published plugins and loaders, and of the bundlers' own. */
import { FIRST, LAST } from '../../core/bundler/hooks';
import type { NativeCompiler } from '../../core/bundler/native';
import type { KnownPackages } from '../../core/bundler/known-packages';
import type { Hook } from '../../core/bundler/types';

interface TreeTap {
  readonly name: string;
  fn(chunks: [], modules: [], done: (error?: unknown) => void): void;
}

/** Whether a loader belongs to the package of this name. */
export const isOf = (name: string, loaderPath: string): boolean =>
  loaderPath.split(/[\\/]/).includes(name);

/** thread-loader 4 sends the loaders to its right to another process. */
export const sendsLoadersAway = (loaderPath: string): boolean => isOf('thread-loader', loaderPath);

export const checksTypes = (loaderPath: string): boolean => isOf('ts-loader', loaderPath);

/**
 * html-webpack-plugin 5 compiles a template only if its loader is the only one, or has the option
 * `force`. That would compile a template which is a script too.
 */
export const isTemplateLoader = (loaderPath: string, resourcePath: string): boolean =>
  isOf('html-webpack-plugin', loaderPath) && !/\.[cm]?js$/.test(resourcePath);

/** html-webpack-plugin 5 asks in its `make` tap, at once, whether the snapshot of its files holds. */
function skipOwnCaches(compiler: NativeCompiler, isDue: () => boolean): void {
  const { make } = compiler.hooks as unknown as { make: Hook<[{ fileSystemInfo: object }]> };
  let restore: (() => void) | undefined;
  make.tap({ name: 'ploadin', stage: FIRST }, ({ fileSystemInfo }) => {
    if (!isDue()) return;
    const value = (_snapshot: unknown, answer: (error: null, isValid: boolean) => void): void =>
      answer(null, false);
    Object.defineProperty(fileSystemInfo, 'checkSnapshotValid', { value, configurable: true });
    restore = () => Reflect.deleteProperty(fileSystemInfo, 'checkSnapshotValid');
  });
  make.tap({ name: 'ploadin', stage: LAST }, () => {
    restore?.();
    restore = undefined;
  });
}

export const knownPackages: KnownPackages = {
  // mini-css-extract-plugin 2, and rspack's CssExtractRspackPlugin.
  isExtractedStylesheet: ({ type }) => type === 'css/mini-extract',
  resourceOfStylesheet: (stylesheet) =>
    /^css\|(?:.*!)?(.+?)\|\d+\|/s.exec(stylesheet.identifier())?.[1],
  hasTextOf: (stylesheet, resource) => stylesheet.identifier().includes(`!${resource}|`),
  // "harmony import specifier", "esm export import specifier" and the like.
  usesExport: ({ type }) => type.endsWith(' specifier'),
  // html-webpack-plugin 5 and html-rspack-plugin 6.
  keepsOwnCache: ({ name }) => /^Html\w+Compiler$/.test(name ?? ''),
  skipOwnCaches,
  runsBuild: (name) => ['webpack', '@rspack/core', 'ploadin'].includes(name),
  // Next.js 16.
  whyCompilersAreApart: () =>
    process.env.NEXT_PRIVATE_BUILD_WORKER &&
    'Next.js runs each compiler in a process of its own here. Set "experimental.webpackBuildWorker" to false.',
  // Their tap only waits for the templates and has their files watched, so it can run twice.
  childrenDone({ hooks }) {
    const { taps } = (hooks as unknown as { optimizeTree: { taps: TreeTap[] } }).optimizeTree;
    const waiting = taps.filter(({ name }) => name === 'PersistentChildCompilerSingletonPlugin');
    return Promise.all(waiting.map(({ fn }) => new Promise((done) => fn([], [], done))));
  },
};
