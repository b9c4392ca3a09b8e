import type { NativeCompiler } from '../../core/bundler/native';

export type Options = Record<string, unknown>;

interface Configurable {
  readonly webpack: {
    readonly config: {
      getNormalizedWebpackOptions(config: object): Options;
      applyWebpackOptionsDefaults(options: Options): { platform?: object } | undefined;
    };
  };
}

/** What a compiler's bundler makes of another configuration in the same folder. */
export function withDefaults(
  compiler: NativeCompiler,
  given: object,
): { options: Options; platform: object | undefined } {
  const { config } = (compiler as unknown as Configurable).webpack;
  const options = config.getNormalizedWebpackOptions({ context: compiler.context, ...given });
  return { options, platform: config.applyWebpackOptionsDefaults(options)?.platform };
}
