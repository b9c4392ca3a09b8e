/** All that the library knows of published plugins and loaders, and of the bundlers' own. */
import type { KnownPackages } from '../core/bundler/known-packages';

export const knownPackages: KnownPackages = {
  // mini-css-extract-plugin 2, and rspack's CssExtractRspackPlugin.
  isExtractedStylesheet: ({ type }) => type === 'css/mini-extract',
  hasTextOf: (stylesheet, resource) => stylesheet.identifier().includes(`!${resource}|`),
  // "harmony import specifier", "esm export import specifier" and the like.
  usesExport: ({ type }) => type.endsWith(' specifier'),
  // html-webpack-plugin 5 and html-rspack-plugin 6.
  keepsOwnCache: ({ name }) => /^Html\w+Compiler$/.test(name ?? ''),
  whyLaterLoadersLeave: (name) =>
    name === 'thread-loader' ? 'thread-loader runs it in another process' : undefined,
};
