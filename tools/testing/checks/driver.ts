import type { State } from '../edits/changes';
import type { Outcome } from '../session/outcome';
import type { Plan } from '../session/plan';
import type { ProjectFiles } from './project-files';

/** How a build is to differ from the plain one. */
export type Variant = Pick<
  Plan,
  'order' | 'marksChunks' | 'without' | 'stateful' | 'listsInputs' | 'isObserved'
>;

/** Builds a project in its states. A build that fails is an outcome too. */
export interface Driver {
  /** The name of what builds, such as a bundler's. */
  readonly name: string;
  readonly project: ProjectFiles;
  /** A first build, with nothing left of any other. */
  clean(state: State, how: 'run' | 'watch', variant?: Variant): Promise<Outcome>;
  /** A clean build that fills a new persistent cache. */
  cold(state: State, variant?: Variant): Promise<Outcome>;
  /** A build on all the caches that the last left, though not on its output. */
  warm(state: State, variant?: Variant): Promise<Outcome>;
  /**
   * One watcher's output in each state, up to the first that gives none. It stops after the first
   * build if that is not `isUsable`. A driver that cannot watch lacks this.
   */
  watch?(
    states: readonly State[],
    variant?: Variant,
    isUsable?: (first: Outcome) => boolean,
  ): Promise<Outcome[]>;
  /** The configuration's rules as text, where they can be seen. */
  rulesIn?(state: State): Promise<string>;
  /** Whether a plugin of this name only turns on one of the bundler's own ways to make chunks. */
  shapesChunks?(plugin: string): boolean;
  close(): Promise<void>;
}
