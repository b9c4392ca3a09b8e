import { encore } from './encore';
import { rsbuild } from './rsbuild';
import type { Framework } from './types';
import { vueCli } from './vue-cli';
import { wpScripts } from './wp-scripts';

export const FRAMEWORKS: readonly Framework[] = [rsbuild, vueCli, wpScripts, encore];
