import { extname } from 'node:path';
import { generatorOf } from '../../core/assets/generator';
import { withEachCompiler } from '../../core/bundler/hooks';
import type { HostContext, HostRequest } from '../../core/bundler/host';
import { forResolver, splitRequest } from '../../core/bundler/request';
import { SIDE_REQUEST } from '../../core/loader/side-requests';
import type { RspackCompiler } from './types';

/**
 * rspack 1.7 and 2.3 go by the name of the emitting file, not of the side module, when they decide
 * whether it is a CSS module and which media type it is inlined with.
 */
export function flawOfSideModule(context: HostContext): string | undefined {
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

/** The loaders of rspack 1.7 and 2.3 write a `#` into requests in a form that it cannot resolve. */
export function mendSideRequests(root: RspackCompiler): void {
  const filter = new RegExp(`${SIDE_REQUEST.source}.*\u200b#`);
  withEachCompiler(root, (compiler) => {
    new root.webpack.NormalModuleReplacementPlugin(filter, mendEscapes).apply(compiler);
  });
}

/** No closure, since rspack 1.7 never lets go of this callback and of all that it holds. */
function mendEscapes(found: HostRequest & { createData?: unknown }): void {
  const { head } = splitRequest(found.request);
  if (!found.createData) found.request = head + forResolver(found.request.slice(head.length));
}
