import { extname } from 'node:path';
import { generatorOf } from '../../core/assets/generator';
import { types } from 'node:util';
import { LAST, withEachCompiler } from '../../core/bundler/hooks';
import type { NativeContext, NativeRequest } from '../../core/bundler/native';
import { forResolver, splitRequest } from '../../core/bundler/request';
import type { Bundler } from '../../core/bundler/types';
import { stateOf } from '../../core/compiler/state';
import { SIDE_REQUEST } from '../../core/loader/side-requests';
import { namesIn, verdictOf, type Answer, type Import } from '../../core/resolving/externals';
import type { RustItem } from './external-lists';
import { listedExternals } from '../shared/listed-externals';
import { rustPlugins } from './rust-plugins';
import type { RspackCompiler } from './types';

/**
 * rspack 1.7 and 2.3 go by the name of the emitting file, not of the side module, when they decide
 * whether it is a CSS module and which media type it is inlined with.
 */
export function flawOfSideModule(context: NativeContext): string | undefined {
  const { _module: module, _compiler: compiler, resourcePath: path } = context;
  const real = splitRequest(module.resource!).path;
  const isCssModule = (it: string): boolean => /\.modules?\.\w+$/i.test(it);
  if (module.type === 'css/auto' && isCssModule(path) && !isCssModule(real))
    return 'rspack does not take it for a CSS module. Give the rule that matches it type: "css/module".';
  if (!['asset', 'asset/inline'].includes(module.type) || extname(path) === extname(real)) return;
  const { dataUrl } = generatorOf(compiler, path);
  if (typeof dataUrl === 'function' || (dataUrl as { mimetype?: string })?.mimetype) return;
  return (
    `rspack inlines it with the media type of a "${extname(real)}" file. Give the rule that matches it ` +
    'generator: { dataUrl: { mimetype } }, or type: "asset/resource".'
  );
}

/**
 * Keeps the patterns and the functions among the externals from matching side modules. Those of the
 * configuration are changed before rspack reads them. Returns what changes any others.
 */
export function sideModuleBundler(root: RspackCompiler, bundler: Bundler): () => void {
  const { options } = root;
  let isConfigChanged = false;
  root.hooks.afterEnvironment.tap({ name: 'ploadin', stage: LAST }, () => {
    isConfigChanged = [...(stateOf(root)?.plugins.keys() ?? [])].some((it) => 'loader' in it);
    if (!isConfigChanged || namesIn(options.externals)) return;
    options.externals = passingOver([options.externals].flat(Infinity), (item) => {
      return (found: Import, answer: Answer) => {
        const verdict = SIDE_REQUEST.test(found.request) ? [] : verdictOf(item, found);
        Promise.resolve(verdict).then((it) => answer(null, ...it), answer);
      };
    });
  });
  return () => {
    const listed = listedExternals(root).map(({ items }) => items);
    if (namesIn([listed, isConfigChanged ? [] : options.externals])) return;
    for (const { name, options } of rustPlugins(root, bundler)) {
      if (name !== 'ExternalsPlugin') continue;
      options.externals = passingOver(options.externals!, (item): RustItem => {
        return async (found) =>
          SIDE_REQUEST.test(found.data().request) ? {} : (item as RustItem)(found);
      });
    }
  };
}

function passingOver(items: unknown[], wrap: (item: unknown) => unknown): unknown[] {
  return items.map((item) => {
    if (!types.isRegExp(item)) return typeof item === 'function' ? wrap(item) : item;
    return new RegExp(`^(?!.*${SIDE_REQUEST.source}).*?(?:${item.source})`, item.flags);
  });
}

/** The loaders of rspack 1.7 and 2.3 write a `#` into requests in a form that it cannot resolve. */
export function mendSideRequests(root: RspackCompiler): void {
  const filter = new RegExp(`${SIDE_REQUEST.source}.*\u200b#`);
  withEachCompiler(root, (compiler) => {
    new root.webpack.NormalModuleReplacementPlugin(filter, mendEscapes).apply(compiler);
  });
}

/** No closure, since rspack 1.7 never lets go of this callback and of all that it holds. */
function mendEscapes(found: NativeRequest & { createData?: unknown }): void {
  const { head } = splitRequest(found.request);
  if (!found.createData) found.request = head + forResolver(found.request.slice(head.length));
}
