import type { BundlerName } from '../../../core/bundler/types';
import type { Plan } from '../../testing/session/plan';
import type { Setup } from '../../testing/session/setup';
import type { OwnConfig } from '../types';

/** A tool whose own command makes the configuration, or prepares for it. */
export interface Framework {
  readonly package: string;
  /** Its command. */
  readonly program: string;
  readonly bundler: BundlerName;
  /** The files in a project that it takes its configuration from, in order. */
  readonly configFiles: readonly string[];
  /** The file in its package that gives the configuration, if the project has none of those. */
  readonly packagedConfig?: string;
  /** Whether this file is a configuration of its kind. */
  recognizes(file: string, text: string): boolean;
  /** Runs in the compiler's process. `loadFile` loads the file as the bundler's command would. */
  load(own: OwnConfig, plan: Plan, loadFile: () => Promise<Setup>): Promise<Setup>;
}
