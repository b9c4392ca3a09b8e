/** Replaces an asset's content, and keeps its map, its name and its file in step, or says why not. */
import type { HostAsset, HostClasses, HostCompilation, HostSource } from '../bundler/host';
import type { SourceMap } from '../bundler/loader-types';
import { composeMaps, readMap } from '../bundler/source-map';
import { digest } from '../helpers/digest';
import { problem } from '../helpers/errors';
import { isPlainObject } from '../helpers/values';
import { contentFrom, type Content } from './content';
import { renewsHashes, type EmittedHashes } from './hashes';
import { fileOfName } from './names';

/** One callback's turn at a build's assets. */
export interface Turn {
  readonly plugin: string;
  readonly compilation: HostCompilation;
  readonly sources: HostClasses['sources'];
  readonly hashes: EmittedHashes;
  /** Of `processAssets`. */
  readonly stage: number;
}

const COMPRESSED = ['.gz', '.br', '.zst'];
const INLINE_MAP = /^\/[/*]# sourceMappingURL=data:/m;

export function update(turn: Turn, asset: HostAsset, old: Content, given: unknown): void {
  const { plugin, compilation } = turn;
  const { name } = asset;
  const { code, map: givenMap } = isPlainObject(given) ? given : { code: given, map: undefined };
  const content = contentFrom(plugin, name, code);
  const map = readMap(givenMap, plugin);
  if (content === old) return;

  const { sourceMap: mapFile } = Object(asset.info.related);
  const isMapCut = Boolean(mapFile) || (typeof old === 'string' && INLINE_MAP.test(old));
  const kept = isMapCut ? undefined : withMap(turn, asset, old, content, map);
  const warn = (detail: string): void => void compilation.warnings.push(problem(plugin, detail));
  if (isMapCut && !String(content).startsWith(String(old))) {
    if (map && mapFile) updateMapFile(turn, String(mapFile), map, asset);
    else warn(lostMap(name, ', or change it at the stage "optimize"'));
  } else if (!isMapCut && !kept && asset.source.map()) warn(lostMap(name, ''));
  for (const copy of COMPRESSED.map((it) => fileOfName(name) + it).filter((it) =>
    compilation.getAsset(it),
  )) {
    warn(
      `"${copy}" was made before update() changed "${name}". Change it at the stage "optimize".`,
    );
  }
  replace(turn, name, kept ?? new turn.sources.RawSource(content), content);
}

function lostMap(name: string, otherRemedy: string): string {
  return `The source map of "${name}" does not follow this update(). Give it { code, map }${otherRemedy}.`;
}

/** A source that still has the asset's map, if the change is known well enough for that. */
function withMap(
  { sources: { ConcatSource, RawSource, SourceMapSource } }: Turn,
  { name, source }: HostAsset,
  old: Content,
  content: Content,
  map: SourceMap | undefined,
): HostSource | undefined {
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

function updateMapFile(turn: Turn, mapFile: string, map: SourceMap, { name }: HostAsset): void {
  const text = turn.compilation.getAsset(mapFile)?.source.buffer().toString();
  const incoming = readMap(text, turn.plugin, "the asset's");
  if (!incoming) return;
  const composed = composeMaps(map, incoming, { resourcePath: name, content: '' });
  const json = JSON.stringify({ ...incoming, ...composed, file: incoming.file });
  replace(turn, mapFile, new turn.sources.RawSource(json), json);
}

function replace(turn: Turn, name: string, source: HostSource, content: Content): void {
  const { compilation, hashes, stage } = turn;
  const canRename = renewsHashes(compilation, stage);
  const told = hashes.outdate(name);
  compilation.updateAsset(name, source, (old) => {
    const info: HostAsset['info'] = { ...old, ...told };
    const nameFollows = canRename && [info.contenthash ?? []].flat().length > 0;
    // A bundler does not write a file again that is immutable, or whose version is the same.
    if (info.immutable && !nameFollows) info.immutable = false;
    if (info.version) info.version = digest(content);
    return info;
  });
}
