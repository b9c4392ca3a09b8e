import type { Router } from '../../core/resolving/router';
import { escapeRegExp } from '../../core/helpers/values';
import { routeEveryImport } from '../route-every-import';
import type { RspackCompiler } from './types';

/** Types of external whose value a CommonJS module can hand on unchanged. */
const PLAIN_TYPE = /^(?:var|this|window|self|global|commonjs2?|node-commonjs)(?= |$)/;

export function anyOf(literals: readonly string[]): RegExp {
  return new RegExp(literals.map(escapeRegExp).join('|'));
}

/** A JavaScript hook costs a trip between threads per import, so filter natively where possible. */
export function route(compiler: RspackCompiler, router: Router): void {
  const { NormalModuleReplacementPlugin, ExternalsPlugin } = compiler.webpack;
  const literals = router.literals();
  const type = compiler.options.externalsType ?? 'var';
  if (!literals || router.isAsync || (router.hasResolvers && !PLAIN_TYPE.test(type))) {
    return routeEveryImport(compiler, router);
  }

  new NormalModuleReplacementPlugin(anyOf(literals), (found) => {
    // It calls a second time, after resolving.
    if (found.createData) return;
    const external = router.route(found);
    if (external === undefined) return;
    // rspack matches externals against the request as it was written, so write a new one.
    const request = /^[a-z\d-]+ /.test(external) ? external : `${type} ${external}`;
    const code = `module.exports=require(${JSON.stringify(request)})`;
    found.request = `data:application/node;base64,${Buffer.from(code).toString('base64')}`;
  }).apply(compiler);

  if (!router.hasResolvers) return;
  const typed = /^(?:var|this|window|self|global|commonjs2?|node-commonjs|module|import|promise) /;
  new ExternalsPlugin(type, [typed]).apply(compiler);
}
