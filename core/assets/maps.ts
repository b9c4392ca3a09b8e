/** Takes an asset's source map along when its content changes. */
import type { NativeAsset, NativeSource } from '../bundler/native';
import type { SourceMap } from '../bundler/loader-types';
import { composeMaps, readMap } from '../bundler/source-map';
import type { Content } from '../bundler/asset-content';
import { STAGES, warn, type AssetsCall } from './call';

/** An asset's content before and after an update. `map` leads from the new to the old. */
export interface Change {
  readonly old: Content;
  readonly content: Content;
  readonly map: SourceMap | undefined;
}

/** A map that the bundler has already taken out of an asset's source. */
interface CutMap {
  readonly json: string;
  /** The assets to replace so that `content` has this map. */
  rewrite(content: string, json: string): Rewritten[];
}

/** An asset's name and new content, with a source for it if that holds a map. */
export type Rewritten = [name: string, content: Content, source?: NativeSource];

const INLINE_MAP = /^\/[/*]# sourceMappingURL=data:[^,]*;base64,([\w+/=]+)/;

/** The assets to replace for a change: the asset itself, and the file of its map if that moves. */
export function withMapKept(call: AssetsCall, asset: NativeAsset, change: Change): Rewritten[] {
  const { name, source } = asset;
  const { old, content } = change;
  const cut = cutMapOf(call, asset, old);
  if (!cut) {
    const kept = follow(call, name, source, change);
    if (!kept && source.map()) warnOfLoss(call, name, false);
    return [[name, content, kept]];
  }
  if (String(content).startsWith(String(old))) return [[name, content]];
  const json = moveCutMap(call, name, cut, change);
  if (json) return cut.rewrite(String(content), json);
  warnOfLoss(call, name, call.stage > STAGES.optimize);
  return [[name, content]];
}

function warnOfLoss(call: AssetsCall, name: string, isEarlierBetter: boolean): void {
  const otherRemedy = isEarlierBetter ? ', or call update() at the stage "optimize"' : '';
  warn(
    call,
    `The source map of "${name}" no longer fits the content after update(). Give update() { code, map }${otherRemedy}.`,
  );
}

function cutMapOf(
  { compilation, stage }: AssetsCall,
  asset: NativeAsset,
  old: Content,
): CutMap | undefined {
  const { name, info, source } = asset;
  const { sourceMap: mapFile } = Object(info.related) as { sourceMap?: unknown };
  if (mapFile) {
    return {
      json: compilation.getAsset(String(mapFile))?.source.buffer().toString() ?? '',
      rewrite: (content, json) => [
        [name, content],
        [String(mapFile), json],
      ],
    };
  }
  // Only the last such comment can be the asset's own. Any other came with a bundled module.
  const text = String(old);
  const base64 = INLINE_MAP.exec(text.slice(text.lastIndexOf('# sourceMappingURL=') - 2))?.[1];
  if (!base64) return undefined;
  const json = Buffer.from(base64, 'base64').toString();
  const wasJustCut = stage > STAGES.optimize && /inline/.test(String(compilation.options.devtool));
  const isLastLine = text.trimEnd().lastIndexOf('\n') < text.lastIndexOf(base64);
  // On rspack 1.7, a source still has its map after the cut.
  const isOwn = isLastLine && (json.includes(`"file":${JSON.stringify(name)}`) || !source.map());
  if (!wasJustCut && !isOwn) return undefined;
  return {
    json,
    rewrite: (content, moved) => [
      [name, content.replace(base64, Buffer.from(moved).toString('base64'))],
    ],
  };
}

function moveCutMap(
  call: AssetsCall,
  name: string,
  cut: CutMap,
  change: Change,
): string | undefined {
  // At "final", other plugins have read the map, so it changes only when the author asks for that.
  if (!change.map && call.stage >= STAGES.final) return undefined;
  const map = readMap(cut.json, call.plugin, "the asset's");
  if (!map) return undefined;
  const uncut = new call.sources.SourceMapSource(String(change.old), name, {
    ...map,
    sourceRoot: '',
  });
  const moved = follow(call, name, uncut, change)?.map();
  return moved
    ? JSON.stringify({ ...map, ...moved, file: map.file, sourceRoot: map.sourceRoot })
    : undefined;
}

/** A source that still has the asset's map, if the change is known well enough for that. */
function follow(
  { sources: { ConcatSource, RawSource, SourceMapSource } }: AssetsCall,
  name: string,
  source: NativeSource,
  { old, content, map }: Change,
): NativeSource | undefined {
  if (typeof old !== 'string' || typeof content !== 'string') return undefined;
  const incoming = map && (source.map() as SourceMap | null);
  if (incoming) {
    const composed = composeMaps(map, incoming, { resourcePath: name, content: old });
    return new SourceMapSource(content, name, composed);
  }
  const start = content.indexOf(old);
  if (start < 0) return undefined;
  const [before, after] = [content.slice(0, start), content.slice(start + old.length)];
  return new ConcatSource(new RawSource(before), source, new RawSource(after));
}
