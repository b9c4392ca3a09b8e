import type { Config, KitBundler } from '../bundlers/types';
import type { Runner } from './compiler';
import type { Plan } from './plan';
import type { ListedPlugin } from './plugins';

/** A loaded configuration. */
export interface Setup {
  readonly config: Config | Config[];
  /** Set if a framework makes the compiler. */
  readonly framework?: {
    /** Its own kind of plugins. It has left out those that the plan is without. */
    readonly plugins: readonly ListedPlugin[];
    /** Whether a bundler plugin of this name only works for those plugins. */
    isInternal(plugin: string | undefined): boolean;
    /** Makes the compiler, with these configurations in place of `config`. */
    createCompiler(configs: readonly Config[]): Promise<Runner>;
  };
}

export type LoadSetup = (bundler: KitBundler, plan: Plan) => Promise<Setup>;

/** What is known of a configuration before any build. */
export interface Loaded {
  readonly plugins: readonly ListedPlugin[];
  /** Its rules as text, with the options of their loaders. */
  readonly rules: string;
}
