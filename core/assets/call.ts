import type { NativeClasses, NativeCompilation } from '../bundler/native';
import { problem } from '../helpers/errors';
import type { BuildChanges } from './changes';
import type { AssetStage } from './types';

/** Stages of `processAssets`. 450 is after minimizers (400) and before source maps are cut (500).
 * 1000 is after pages (700), and before hashes (2500) and compression (3000). */
export const STAGES: Record<AssetStage, number> = {
  add: -2000,
  optimize: 450,
  html: 1000,
  final: 5000,
};

/** One call of an `onAssets` callback. */
export interface AssetsCall extends BuildChanges {
  readonly plugin: string;
  readonly compilation: NativeCompilation;
  readonly sources: NativeClasses['sources'];
  usesRuleGenerator(type: string): boolean;
  /** The number of the `processAssets` stage. */
  readonly stage: number;
}

export function warn({ plugin, compilation }: AssetsCall, detail: string): void {
  compilation.warnings.push(problem(plugin, detail));
}
