/** Changes to a build that must not change what a sound plugin emits, or that show what does. */
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Build } from '../../setup/types';
import type { LoaderContext } from '../../bundler/loader-types';
import { Ploadin } from '../../instance/ploadin';
import type { ConfigFactory, Files } from '../types';

const LONGEST_STEP_MS = 30;
const LONGEST_DELAY_MS = 300;

export interface Disturbance {
  /** The order, by name, in which files that are built side by side reach their loaders. */
  readonly order?: 'ascending' | 'descending';
  /** Adds a comment to the bundler's own chunks. */
  readonly marksChunks?: boolean;
}

class Delay extends Ploadin {
  constructor(private readonly paths: readonly string[]) {
    super();
  }

  override pitch({ resourcePath }: LoaderContext): Promise<undefined> | undefined {
    const rank = this.paths.indexOf(resourcePath);
    if (rank < 1) return undefined;
    return setTimeout(rank * Math.min(LONGEST_STEP_MS, LONGEST_DELAY_MS / this.paths.length));
  }
}

class MarkChunks extends Ploadin {
  override setup(build: Build): void {
    build.onAssets(({ chunks, update }) => {
      for (const file of new Set(chunks.flatMap(({ files }) => files))) {
        if (/\.([cm]?js|css)(\?|$)/.test(file)) update(file, (old) => `${old}\n${markFor(file)}`);
      }
    });
  }
}

/** Code rather than a comment, which a minimizer would drop. */
function markFor(file: string): string {
  return /\.css(\?|$)/.test(file) ? '.mark{top:0}' : ';globalThis.mark=1;';
}

/** The delaying loader is in every build, so that module ids agree between them. */
export function disturbed(config: ConfigFactory, files: Files, how: Disturbance): ConfigFactory {
  if (typeof config !== 'function') return config;
  return async (bundler, project) => {
    const given: { module?: { rules?: unknown[] }; plugins?: unknown[] } = await config(
      bundler,
      project,
    );
    if (typeof given !== 'object' || given === null || Array.isArray(given)) return given;
    const paths = Object.keys(how.order ? files : {}).map((name) => join(project.folder, name));
    if (how.order === 'descending') paths.sort().reverse();
    else paths.sort();
    // A plugin too, or its modules would be built at every start, and no cache would be warm.
    const delaying = new Delay(paths);
    const delay = { include: project.folder, enforce: 'post', use: [delaying.asLoader] };
    return {
      ...given,
      module: { ...given.module, rules: [...(given.module?.rules ?? []), delay] },
      plugins: [...(given.plugins ?? []), delaying, ...(how.marksChunks ? [new MarkChunks()] : [])],
    };
  };
}
