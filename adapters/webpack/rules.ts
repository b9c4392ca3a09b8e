import { problem } from '../../core/helpers/errors';
import { isAtLeast } from '../../core/helpers/values';
import type { WebpackCompiler } from './types';

export function prepareForRule(compiler: WebpackCompiler, rule: object, plugin: string): void {
  const { version } = compiler.webpack;
  if ('with' in rule && !isAtLeast(version, '5.92')) {
    const detail = `The rule option "with" needs webpack 5.92, and this is ${version}. Update webpack.`;
    throw problem(plugin, detail);
  }
  // Before webpack 5.102, layers are an experiment.
  if ('layer' in rule && !isAtLeast(version, '5.102'))
    (compiler.options as { experiments?: { layers?: boolean } }).experiments!.layers = true;
}
