import { posix } from 'node:path';
import type { Edit } from '../types';

/** One thing that is done to one file. */
export interface Change {
  /** From the project's folder. */
  readonly file: string;
  /** Such as `removed the import of a.js from index.js`. */
  readonly description: string;
  /** The file that it is about: an imported one, or the changed one itself. */
  readonly subject: string;
  /** Whether the file is no module, so that only a plugin or a loader can have read it. */
  readonly isToData?: boolean;
  /** Whether it deletes a file that the build watches, so that a build follows for sure. */
  readonly isWatchedDeletion?: boolean;
  /** Whether the change is to what a process reads as it starts, so that no watcher follows it. */
  readonly isReadAtStart?: boolean;
  /** Set if it changes an environment variable and no file. */
  readonly variable?: readonly [name: string, value: string];
  /** The file or the package that was seen to read the subject without declaring it. */
  readonly reader?: string;
  /** `null` is no file. */
  apply(content: Buffer | null): Buffer | null;
}

/** A project's files, as what was done to the originals. */
export type State = readonly Change[];

/** What is saved at one time. */
export interface Step {
  /** From 1. */
  readonly number: number;
  readonly from: State;
  readonly to: State;
}

const MOST_NAMED = 3;

/** The environment variables that a state sets. */
export function variablesOf(state: State): Record<string, string> | undefined {
  const variables = state.flatMap(({ variable }) => (variable ? [variable] : []));
  return variables.length > 0 ? Object.fromEntries(variables) : undefined;
}

/** The changes that a step makes or undoes. */
export function changesOf({ from, to }: Step): Change[] {
  const [before, after] = [new Set(from), new Set(to)];
  return [...to.filter((it) => !before.has(it)), ...from.filter((it) => !after.has(it))];
}

/** The step with only some of its changes. */
export function partOf(step: Step, changes: readonly Change[]): Step {
  const [before, chosen] = [new Set(step.from), new Set(changes)];
  const kept = step.from.filter((it) => !chosen.has(it));
  return { ...step, to: [...kept, ...changes.filter((it) => !before.has(it))] };
}

export function describeStep(step: Step): string {
  const before = new Set(step.from);
  const told = changesOf(step).map((it) =>
    before.has(it) ? `${it.description}, and then undid that` : it.description,
  );
  return listOf(told, '; ');
}

/** The first few of a list. */
export function listOf(items: readonly string[], separator = ', '): string {
  const more = items.length > MOST_NAMED ? [`and ${items.length - MOST_NAMED} more`] : [];
  return [...items.slice(0, MOST_NAMED), ...more].join(separator);
}

/** The states that an author's own edits lead through. `files` are the names at the start. */
export function statesOf(edits: readonly Edit[], files: Iterable<string>): State[] {
  const present = new Set(files);
  const changeOf = (file: string, content: Edit[string]): Change => {
    const verb = content === null ? 'deleted' : present.has(file) ? 'changed' : 'added';
    if (content === null) present.delete(file);
    else present.add(file);
    const apply = (): Buffer | null => (content === null ? null : Buffer.from(content));
    return { file, subject: file, description: `${verb} ${file}`, apply };
  };
  let state: State = [];
  return edits.map((edit) => {
    const changes = Object.entries(edit).flatMap(([name, content]) => {
      const file = posix.join(name, '.');
      // `null` deletes a folder too.
      const inside = content === null ? [...present].filter((it) => it.startsWith(`${file}/`)) : [];
      return (inside.length > 0 ? inside : [file]).map((it) => changeOf(it, content));
    });
    return (state = [...state, ...changes]);
  });
}
