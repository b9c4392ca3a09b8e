import type { SourceMapInput } from '@jridgewell/remapping';
import { problem } from '../helpers/errors';
import { lazy } from '../helpers/lazy';
import type { SourceMap } from './loader-types';

const remapping = lazy<typeof import('@jridgewell/remapping').default>('@jridgewell/remapping');

/** Parses and checks a map, since a malformed one can abort the bundler's whole run. */
export function readMap(value: unknown, plugin: string, whose = 'its'): SourceMap | undefined {
  if (value === undefined || value === null || value === '') return undefined;
  const map = typeof value === 'string' ? parse(value) : value;
  const fault = faultOf(map);
  if (!fault) return map as SourceMap;
  throw problem(
    plugin,
    `${whose} source map is malformed: ${fault}. Give a version 3 map, as an object or as JSON, or none.`,
  );
}

/** Sources with no name would merge into one, and a `null` among them ends webpack's process. */
export function withNamedSources(map: SourceMap | undefined, name: string): SourceMap | undefined {
  if (!map || map.sources.every(Boolean)) return map;
  return { ...map, sources: map.sources.map((source) => source || name) };
}

/** Extends a map from a loader's output to its input so that it reaches the original source. */
export function composeMaps(
  map: SourceMap,
  incoming: SourceMap | undefined,
  input: { resourcePath: string; content: string | Buffer },
): SourceMap {
  const inputIndex = map.sources.length > 1 ? map.sources.indexOf(input.resourcePath) : 0;
  if (!incoming) {
    if (map.sources.length > 1) return withNamedSources(map, input.resourcePath)!;
    // Tools such as magic-string leave out the file's name and text unless asked.
    return {
      ...map,
      sources: [map.sources[0] || input.resourcePath],
      sourcesContent: [map.sourcesContent?.[0] ?? input.content.toString()],
    };
  }
  let position = 0;
  const composed = remapping()({ names: [], ...map } as SourceMapInput, (_source, found) => {
    if (found.depth !== 1 || position++ !== Math.max(inputIndex, 0)) return null;
    // Or the incoming map's sources would be taken as relative to this one.
    found.source = '';
    return { names: [], ...incoming } as SourceMapInput;
  });
  return { ...composed } as SourceMap;
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function faultOf(map: unknown): string | undefined {
  if (typeof map !== 'object' || map === null) return 'it is neither an object nor JSON for one';
  const { version, sources, sourcesContent, names, mappings } = map as Record<string, unknown>;
  if (Number(version) !== 3) return '"version" is not 3';
  if (!isTextList(sources)) return '"sources" is not a list of strings';
  if (!isTextList(sourcesContent ?? [])) return '"sourcesContent" is not a list of strings';
  if (!isTextList(names ?? [])) return '"names" is not a list of strings';
  if (typeof mappings !== 'string' || /[^A-Za-z0-9+/,;]/.test(mappings)) {
    return '"mappings" is not a string of Base64 VLQ';
  }
  return undefined;
}

function isTextList(value: unknown): boolean {
  return Array.isArray(value) && value.every((item) => typeof (item ?? '') === 'string');
}
