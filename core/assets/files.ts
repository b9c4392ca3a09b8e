import type { NativeAsset } from '../bundler/native';
import { describe, problem } from '../helpers/errors';
import { refuseUnknownKeys } from '../helpers/suggest';
import { contentFrom, textOrBytes, type Content } from '../bundler/asset-content';
import { urlOf } from './links';
import {
  assetNamed,
  assetNameOf,
  fileOfName,
  insideOutput,
  withContentHash,
} from '../bundler/asset-names';
import { addTag } from './pages/add-tag';
import type { AssetsCall } from './call';
import type { Assets } from './types';
import { update } from './update';

export function assetFiles(
  call: AssetsCall,
): Pick<Assets, 'read' | 'emit' | 'update' | 'remove' | 'addTag' | 'url'> {
  const { plugin, compilation } = call;
  const find = (name: string): NativeAsset => {
    const asset = typeof name === 'string' && assetNamed(compilation, name);
    if (asset) return asset;
    throw problem(
      plugin,
      `There is no asset ${describe(name)}. Use one of "names", which lists the assets that exist at this stage.`,
    );
  };
  const read = (name: string): Content => textOrBytes(find(name).source.buffer());

  return {
    read,
    emit(template, content, options = {}) {
      refuseUnknownKeys(plugin, 'emit option', options, ['info']);
      return emit(call, template, contentFrom(plugin, template, content), options.info);
    },
    update(name, change) {
      const old = read(name);
      update(call, find(name), old, typeof change === 'function' ? change(old as never) : change);
    },
    addTag: (page, tag) => addTag(call, page, tag),
    url(name, page = '') {
      const { info } = find(name);
      return urlOf(call, name.replaceAll('\\', '/'), info, page.replaceAll('\\', '/'));
    },
    remove: (name) => compilation.deleteAsset(find(name).name),
  };
}

function emit(call: AssetsCall, template: string, content: Content, moreInfo?: object): string {
  const { plugin, compilation } = call;
  const { name: given, hashes } = withContentHash(insideOutput(plugin, template), content);
  const [name, file] = [assetNameOf(given), fileOfName(given)];
  const rival =
    name === file ? name : Object.keys(compilation.assets).find((it) => fileOfName(it) === file);
  const taken = rival === undefined ? undefined : compilation.getAsset(rival);
  const isSame = taken?.source.buffer().equals(Buffer.from(content));
  // Equal content is bound to get an equal hash, which is no conflict.
  if (isSame && hashes.length > 0 && rival === name) return given;
  if (taken && (!isSame || rival === name)) {
    throw problem(
      plugin,
      `The name "${given}" is taken by another asset. Pick another name, or change that asset with update().`,
    );
  }

  call.hashes.add(
    name,
    hashes.filter((hash) => name.includes(hash)),
  );
  const immutable = hashes.some((hash) => file.includes(hash));
  // Minimizers differ between bundlers, and would leave the hash wrong.
  const info = { minimized: true, ...(immutable && { immutable }), ...moreInfo };
  compilation.emitAsset(name, new call.sources.RawSource(content), info);
  return given;
}
