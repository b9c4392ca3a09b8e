/** Turns the source maps that hooks return into those that the bundlers take. */
import { createRequire } from 'node:module';
import type { SourceMap } from '../../../adapters/entries/index';
import type { Answer } from './module-scope';

type Codec = typeof import('@jridgewell/sourcemap-codec');

const require = createRequire(import.meta.url);

/** Rollup asks for nothing but `mappings`, and takes empty ones for no map. */
export function completeMap(given: Answer['map']): SourceMap | undefined {
  const map = (typeof given === 'string' ? JSON.parse(given) : given) as Partial<SourceMap> | null;
  if (!map?.mappings) return undefined;
  const { mappings, names = [], sources = [], sourcesContent } = map;
  return { version: 3, mappings, names, sources, ...(sourcesContent && { sourcesContent }) };
}

/** The map that `map: null` stands for. It leads each word and each sign to the place where it is. */
export function unmovedMap(code: string): SourceMap {
  const { encode } = require('@jridgewell/sourcemap-codec') as Codec;
  const lines = code
    .split('\n')
    .map((text, line) =>
      Array.from(text.matchAll(/\w+|\S/g), ({ index }): [number, number, number, number] => [
        index,
        0,
        line,
        index,
      ]),
    );
  return { version: 3, mappings: encode(lines), names: [], sources: [] };
}
