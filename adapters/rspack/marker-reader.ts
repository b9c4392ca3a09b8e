import { ensure } from '../../core/helpers/values';
import { joined, type ModuleData } from '../../core/records/module-data';
import type { LargeRecords } from './large-records';
import { isMarker, parseMarker, type Marker } from './markers';

/**
 * Parses markers. A path gives the same object for as long as each build reads it, and is then
 * forgotten.
 */
export class MarkerReader {
  readonly #parsed = new Map<string, { readonly marker: Marker; isRead: boolean }>();

  constructor(private readonly large: LargeRecords) {}

  beginBuild(): void {
    this.#parsed.forEach((entry, path) => {
      if (!entry.isRead) this.#parsed.delete(path);
      entry.isRead = false;
    });
  }

  /** Paths that are no markers are passed over. */
  markersIn(paths: Iterable<string>): Marker[] {
    const markers: Marker[] = [];
    for (const path of paths) {
      let entry = this.#parsed.get(path);
      if (!entry && !isMarker(path)) continue;
      if (!entry)
        this.#parsed.set(path, (entry = { marker: parseMarker(path, this.large), isRead: true }));
      entry.isRead = true;
      markers.push(entry.marker);
    }
    return markers;
  }
}

const joinedByFirst = new WeakMap<Marker, ModuleData>();

/** One item for each module that the markers belong to. The same markers give the same object. */
export function dataIn(markers: readonly Marker[]): ModuleData[] {
  const later = new Map<string, Marker[]>();
  const firsts = markers.filter((marker) => {
    if (marker.position > 0) ensure(later, marker.module, () => []).push(marker);
    return marker.position === 0;
  });
  return firsts.map((first) => {
    const rest = later.size > 0 && later.get(first.module);
    if (!rest) return first.data;
    const inOrder = [first, ...rest.sort((a, b) => a.position - b.position)];
    return ensure(joinedByFirst, first, () => joined(inOrder.map(({ data }) => data)));
  });
}
