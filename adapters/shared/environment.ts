import type { NativeCompiler } from '../../core/bundler/native';
import type { Environment } from '../../core/bundler/types';
import { withDefaults } from './defaults';

export interface Presets {
  readonly externalsPresets?: Partial<
    Record<'web' | 'node' | 'bun' | 'deno' | 'electron', boolean>
  >;
}

export function environmentOf(compiler: NativeCompiler): Environment {
  const { name, mode = 'production' } = compiler.options;
  let platform: Environment['platform'] | undefined;
  return Object.freeze({
    name,
    mode,
    get platform() {
      return (platform ??= platformOf(compiler));
    },
  });
}

function platformOf(compiler: NativeCompiler): Environment['platform'] {
  const { target } = compiler.options;
  const targets = [target].flat();
  if (targets.includes('webworker') && !targets.includes('web')) return 'worker';
  // In `apply` the bundler has not read its target yet, which may be a browserslist. So it is asked.
  const output = { chunkFormat: false, uniqueName: 'ploadin' };
  const options =
    target === false ? compiler.options : withDefaults(compiler, { target, output }).options;
  const { web, node, bun, deno } = (options as Presets).externalsPresets ?? {};
  return bun || deno || (node && !web) ? 'node' : 'browser';
}
