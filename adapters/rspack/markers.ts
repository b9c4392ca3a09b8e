/**
 * On rspack a module's data is spelt out in markers: paths that never exist, which the module has
 * among its missing dependencies. rspack caches them with the module, drops them with it, hands
 * them on through `importModule`, and lists those of a whole build in one call. `buildInfo` does
 * none of the last three, and rspack 1.7 and 2.3 can crash on writing it for a module that is being
 * built for the bundle and for `importModule` at once.
 */
import { join, sep } from 'node:path';
import { digest } from '../../core/helpers/digest';
import { ensure } from '../../core/helpers/values';
import { addTo, emptyStored, fromStored, type StoredData } from '../../core/records/format';
import type { ModuleData } from '../../core/records/module-data';

const FOLDER = join('node_modules', '.ploadin', sep);
/** A marker's name is this, then its place, its module, its position and its JSON, with dots. */
const TAG = 'ploadin-marker-1.';

export interface Marker {
  /**
   * `child` for a module of a child compiler, whose dependencies plugins copy to the parent.
   * `importer` for another whose loader has called `importModule`.
   */
  readonly place: 'main' | 'child' | 'importer';
  /** A hash that the markers of one module share. */
  readonly module: string;
  /** Orders the markers of one module. */
  readonly position: number;
  readonly data: ModuleData;
}

const joinedByLast = new WeakMap<Marker, { markers: Marker[]; data: ModuleData }>();
let lastPosition = 0;

/** Where watchers and tools do not look by default. */
export function markerFolder(context: string): string {
  return join(context, FOLDER);
}

/** In that of any project, since a cache may come from another place. */
export function isInMarkerFolder(path: string): boolean {
  return path.includes(FOLDER);
}

export function isMarker(path: string): boolean {
  return path.includes(TAG);
}

export function moduleHash(identifier: string): string {
  return digest(identifier);
}

export function markerName(place: Marker['place'], module: string, data: StoredData): string {
  const json = Buffer.from(JSON.stringify(data)).toString('base64url');
  return `${TAG}${place}.${module}.${++lastPosition}.${json}`;
}

export function parseMarker(path: string): Marker {
  const [place, module, position, json] = path.slice(path.indexOf(TAG) + TAG.length).split('.');
  const data = fromStored(JSON.parse(Buffer.from(json!, 'base64url').toString()) as StoredData);
  return { place: place as Marker['place'], module: module!, position: Number(position), data };
}

/**
 * Parses markers. A path gives the same object for as long as each build reads it, and is then
 * forgotten.
 */
export class MarkerReader {
  #parsed = new Map<string, Marker>();
  #parsedBefore = new Map<string, Marker>();

  beginBuild(): void {
    [this.#parsedBefore, this.#parsed] = [this.#parsed, new Map()];
  }

  /** Paths that are no markers are passed over. */
  markersIn(paths: Iterable<string>): Marker[] {
    const markers: Marker[] = [];
    for (const path of paths) {
      if (!isMarker(path)) continue;
      markers.push(
        ensure(this.#parsed, path, () => this.#parsedBefore.get(path) ?? parseMarker(path)),
      );
    }
    return markers;
  }
}

/** One item for each module that the markers belong to. */
export function dataIn(markers: readonly Marker[]): ModuleData[] {
  const byModule = new Map<string, Marker[]>();
  for (const marker of markers) ensure(byModule, marker.module, () => []).push(marker);
  return Array.from(byModule.values(), (own) => (own.length === 1 ? own[0]!.data : joinAll(own)));
}

function joinAll(markers: Marker[]): ModuleData {
  markers.sort((a, b) => a.position - b.position);
  const known = joinedByLast.get(markers.at(-1)!);
  if (
    known?.markers.length === markers.length &&
    known.markers.every((it, at) => it === markers[at])
  ) {
    return known.data;
  }
  const stored = emptyStored();
  for (const { data } of markers) addTo(stored, data);
  const data = fromStored(stored);
  joinedByLast.set(markers.at(-1)!, { markers, data });
  return data;
}
