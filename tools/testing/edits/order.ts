/** Which of the kit's edits go together, and in which order. */
import type { State } from './changes';
import type { Edits } from './invent';

/**
 * The states of a watcher that gets all edits: back to the original files kind by kind, and forth
 * again. A build may mend what an earlier one has left stale, so each way ends with the changes that
 * cause the least building.
 */
export function backAndForth(edits: Edits): State[] {
  const { leaves, watched, unwatched, deletions, importers, additions } = edits;
  const data = [...watched, ...unwatched, ...deletions];
  const halfway = halfwayOf(edits);
  const dropped = [...halfway, ...importers, ...edits.droppedLeaves, ...edits.droppedStylesheets];
  const all = [...dropped, ...additions];
  const states = [all, [...leaves, ...data], data, unwatched, [], halfway, dropped, all];
  return states.filter((it, index) => it.length !== states[index - 1]?.length);
}

/**
 * The changes before each of a row of warm builds. A module that is built again also reads again what
 * it has not declared. A watcher shows that fault. Without one, the data changes while all is cached.
 */
export function ofRestarts(edits: Edits, hasWatcher: boolean): State[] {
  const rounds = hasWatcher
    ? [halfwayOf(edits), edits.atStart]
    : [halfOfModules(edits), [...dataOf(edits), ...edits.atStart]];
  return rounds.filter((it) => it.length > 0);
}

export function kindsForWatcher(edits: Edits): State[] {
  const { droppedLeaves, watched, deletions, leaves, importers } = edits;
  const unwatched = [...edits.unwatched, ...edits.additions];
  // By themselves, since a tool that makes CSS from scripts starts anew when they change.
  const stylesheets = [...edits.stylesheets, ...edits.droppedStylesheets];
  return [droppedLeaves, watched, unwatched, deletions, leaves, importers, stylesheets];
}

export function kindsForRestarts(edits: Edits): State[] {
  return [dataOf(edits), edits.atStart, halfOfModules(edits)];
}

/** The edits that a warm build and the watcher both get. They leave the importers in the cache. */
function halfwayOf({ leaves, stylesheets, watched, unwatched, deletions }: Edits): State {
  return [...leaves, ...stylesheets, ...watched, ...unwatched, ...deletions];
}

/** All changes to files that are no modules. */
function dataOf({ watched, unwatched, additions, deletions }: Edits): State {
  return [...watched, ...unwatched, ...additions, ...deletions];
}

/** Changes that leave about half of the modules in the cache. */
function halfOfModules({ leaves, importers, stylesheets, droppedLeaves }: Edits): State {
  const all = [...leaves, ...importers, ...stylesheets, ...droppedLeaves];
  return all.filter((_change, index) => index % 2 === 0);
}
