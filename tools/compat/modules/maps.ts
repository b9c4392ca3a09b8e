/** Turns the source maps that hooks return into those that the bundlers take, and back. */
import { createRequire } from 'node:module';
import { dirname, isAbsolute, resolve } from 'node:path';
import type { SourceMap } from '../../../adapters/entries/index';

type Segment = [column: number, source: number, line: number, column: number];

const require = createRequire(import.meta.url);

/**
 * Rollup takes JSON, decoded mappings and maps with sections. It asks for nothing but `mappings`, and
 * takes empty ones for no map.
 */
export function completeMap(given: unknown): SourceMap | undefined {
  const parsed = (
    typeof given === 'string' && given ? JSON.parse(given) : given
  ) as Partial<SourceMap> | null;
  if (!parsed) return undefined;
  const isPlain = !Array.isArray(parsed.mappings) && !('sections' in parsed);
  const map = isPlain ? parsed : flattened(parsed);
  const { mappings, names = [], sources = [], sourcesContent, sourceRoot } = map;
  if (!mappings) return undefined;
  return {
    version: 3,
    mappings,
    names,
    sources,
    ...(sourcesContent && { sourcesContent }),
    ...(sourceRoot && { sourceRoot }),
  };
}

/** The sources of a map from `load` start at the module's folder. */
export function withAbsoluteSources(
  { sourceRoot = '.', ...map }: SourceMap,
  id: string,
  projectFolder: string,
): SourceMap {
  const folder = isAbsolute(id) ? dirname(id) : projectFolder;
  const place = (source: string | null): string | null =>
    !source || /^\w{2,}:|\0/.test(source)
      ? source && source.replaceAll('\0', '')
      : resolve(folder, sourceRoot, source);
  return { ...map, sources: map.sources.map(place) };
}

/** The map that `map: null` stands for. It leads each word and each sign to the place where it is. */
export function unmovedMap(code: string): SourceMap {
  return mapOf(code.split('\n').map((text, line) => segmentsOf(text, line, 0, 0)));
}

/** Replaces text within lines. The map leads back to `code`, under this name. */
export function replacedIn(
  code: string,
  name: string,
  pattern: RegExp,
  replace: (old: string) => string,
): { code: string; map: SourceMap } {
  const lines = code.split('\n').map((old, line) => {
    let [text, position] = ['', 0];
    const parts: Segment[][] = [];
    for (const { 0: found, index } of [...old.matchAll(pattern), { 0: '', index: old.length }]) {
      parts.push(segmentsOf(old.slice(position, index), line, text.length, position));
      text += old.slice(position, index) + (found && replace(found));
      position = index + found.length;
    }
    return { text, segments: parts.flat() };
  });
  const map = { ...mapOf(lines.map((it) => it.segments)), sources: [name] };
  return { code: lines.map((it) => it.text).join('\n'), map };
}

/** What `this.getCombinedSourcemap` gives. */
export function combinedMap(code: string, id: string, incoming: SourceMap | undefined): object {
  return asRollupMap(incoming ?? { ...unmovedMap(code), sources: [id], sourcesContent: [code] });
}

export function asRollupMap(map: object): object {
  const methods = {
    toString(): string {
      return JSON.stringify(this);
    },
    toUrl(): string {
      return `data:application/json;charset=utf-8;base64,${Buffer.from(this.toString()).toString('base64')}`;
    },
  };
  return Object.assign(Object.create(methods) as object, map);
}

function flattened(map: object): Partial<SourceMap> {
  const { encodedMap, FlattenMap } =
    require('@jridgewell/trace-mapping') as typeof import('@jridgewell/trace-mapping');
  return encodedMap(new FlattenMap({ sources: [], ...map } as never)) as Partial<SourceMap>;
}

function segmentsOf(text: string, line: number, start: number, oldStart: number): Segment[] {
  return Array.from(text.matchAll(/\w+|\S/g), ({ index }) => [
    start + index,
    0,
    line,
    oldStart + index,
  ]);
}

function mapOf(lines: Segment[][]): SourceMap {
  const { encode } =
    require('@jridgewell/sourcemap-codec') as typeof import('@jridgewell/sourcemap-codec');
  return { version: 3, mappings: encode(lines), names: [], sources: [] };
}
