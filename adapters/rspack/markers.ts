/**
 * On rspack a module's data is encoded in markers: paths that never exist, which the module has
 * among its missing dependencies. rspack caches them with the module, drops them with it, hands
 * them on through `importModule`, and lists those of a whole build in one call. `buildInfo` does
 * none of the last three, and rspack 1.7 and 2.3 can crash on writing it for a module that is being
 * built for the bundle and for `importModule` at once.
 */
import { join, sep } from 'node:path';
import { withNativeSeparators } from '../../core/helpers/separators';
import { GENERATION } from '../../core/helpers/shared';
import { FORMAT } from '../../core/records/format';
import type { ModuleData, Stamp } from '../../core/records/module-data';
import type { LargeRecords } from './large-records';

// Copies of the package that share no state must not take each other's markers for their own.
const FOLDER = join('node_modules', `.ploadin-${GENERATION}`, sep);
/** A marker's name is this, then its place, its module, its position and its JSON, with dots. */
const TAG = `marker${FORMAT}.`;
const START = FOLDER + TAG;

export interface Marker {
  /**
   * `child` for a module of a child compiler, whose dependencies plugins copy to the parent.
   * `importer` for another whose loader has called `importModule`.
   */
  readonly place: 'main' | 'child' | 'importer';
  /** Shared by the markers of one build of one module, and by no other in any process. */
  readonly module: string;
  /** The marker's place among the markers of that module, from 0. */
  readonly position: number;
  readonly data: ModuleData;
}

type EncodedMarker = [
  groups: [
    owner: string,
    path: string,
    suffix: string,
    layer: string,
    data: readonly string[] | string,
    isAdopted: number,
  ][],
  stamps: readonly Stamp[],
];

/** The folder is in `node_modules`, where watchers and tools do not look by default. */
export function markerFolder(context: string): string {
  return join(context, FOLDER);
}

/** Accepts the marker folder of any project, since a cache may come from another place. */
export function isInMarkerFolder(path: string): boolean {
  return withNativeSeparators(path).includes(FOLDER);
}

export function isMarker(path: string): boolean {
  return withNativeSeparators(path).includes(START);
}

export function markerName(
  { place, module, position, data: { groups, stamps } }: Marker,
  large: LargeRecords,
): string {
  const encoded: EncodedMarker = [
    groups.map((it) => [
      it.owner,
      it.path,
      it.suffix,
      it.layer,
      it.isAdopted ? large.encode(it.data) : it.data,
      it.isAdopted ? 1 : 0,
    ]),
    stamps,
  ];
  const json = Buffer.from(JSON.stringify(encoded)).toString('base64url');
  return `${TAG}${place}.${module}.${position}.${json}`;
}

export function parseMarker(path: string, large: LargeRecords): Marker {
  const [place, module, position, json] = path
    .slice(withNativeSeparators(path).indexOf(START) + START.length)
    .split('.');
  const [encoded, stamps] = JSON.parse(Buffer.from(json!, 'base64url').toString()) as EncodedMarker;
  const groups = encoded.map((it) => ({
    owner: it[0],
    path: it[1],
    suffix: it[2],
    layer: it[3],
    data: large.read(it[4], it[0].split('#')[0]!),
    isAdopted: it[5] === 1,
  }));
  return {
    place: place as Marker['place'],
    module: module!,
    position: Number(position),
    data: { groups, stamps },
  };
}
