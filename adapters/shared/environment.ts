import type { NativeCompiler } from '../../core/bundler/native';
import type { Environment } from '../../core/bundler/types';

interface Presets {
  readonly externalsPresets?: { readonly web?: boolean; readonly node?: boolean };
}

interface Configurable {
  readonly webpack: {
    readonly config: {
      getNormalizedWebpackOptions(config: object): Presets;
      applyWebpackOptionsDefaults(options: Presets): void;
    };
  };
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
  const { externalsPresets } =
    target === false ? (compiler.options as Presets) : defaultsOf(compiler);
  return externalsPresets?.node && !externalsPresets.web ? 'node' : 'browser';
}

/** In `apply` the bundler has not read its target yet, which may be a browserslist. So it is asked. */
function defaultsOf(compiler: NativeCompiler): Presets {
  const { config } = (compiler as unknown as Configurable).webpack;
  const options = config.getNormalizedWebpackOptions({
    context: compiler.context,
    target: compiler.options.target,
    output: { chunkFormat: false, uniqueName: 'ploadin' },
  });
  config.applyWebpackOptionsDefaults(options);
  return options;
}
