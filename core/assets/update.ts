/** Replaces an asset's content, and keeps its map, its name and its file in step, or says why not. */
import type { NativeAsset } from '../bundler/native';
import { readMap } from '../bundler/source-map';
import { isPlainObject } from '../helpers/values';
import { contentFrom, type Content } from '../bundler/asset-content';
import { renewsHashes } from './hashes';
import { withMapKept, type Rewritten } from './maps';
import { fileOfName, isPage } from '../bundler/asset-names';
import { infoToRewrite } from './stale-files';
import { STAGES, warn, type AssetsCall } from './call';

const COMPRESSED = ['.gz', '.br', '.zst'];

export function update(call: AssetsCall, asset: NativeAsset, old: Content, given: unknown): void {
  const { plugin, compilation } = call;
  const { name } = asset;
  const { code, map: givenMap } = isPlainObject(given) ? given : { code: given, map: undefined };
  const content = contentFrom(plugin, name, code);
  const map = readMap(givenMap, plugin);
  if (content === old || (Buffer.isBuffer(old) && old.equals(Buffer.from(content)))) return;

  for (const rewritten of withMapKept(call, asset, { old, content, map })) {
    replace(call, ...rewritten);
    const mayBeHashed = rewritten[0] === name && call.stage > STAGES.optimize && !isPage(name);
    call.replaced.push({ plugin, name: rewritten[0], hashable: mayBeHashed ? old : undefined });
  }
  for (const copy of COMPRESSED.map((suffix) => fileOfName(name) + suffix)) {
    if (!compilation.getAsset(copy)) continue;
    warn(
      call,
      `"${copy}" was made before update() changed "${name}", so it has the old content. Call update() at the stage "optimize".`,
    );
  }
}

function replace(call: AssetsCall, ...[name, content, source]: Rewritten): void {
  const { compilation, hashes, stage } = call;
  const canRename = renewsHashes(compilation, stage);
  const told = hashes.outdate(name);
  compilation.updateAsset(name, source ?? new call.sources.RawSource(content), (old) => {
    const info: NativeAsset['info'] = { ...old, ...told };
    const nameFollows = canRename && [info.contenthash ?? []].flat().length > 0;
    return { ...infoToRewrite(info, content), ...(nameFollows && { immutable: info.immutable }) };
  });
}
