import { isUtf8 } from 'node:buffer';
import { posix, win32 } from 'node:path';
import { digest } from '../helpers/digest';
import { describe, problem } from '../helpers/errors';
import type { HostAsset, HostClasses, HostCompilation, HostSource } from '../bundler/host';
import type { Assets } from './types';

const CONTENT_HASH = /\[contenthash(?::(\d+))?\]/g;

/** The hashes that `emit` has put into names. */
const emittedHashes = new WeakMap<HostCompilation, Map<string, string[]>>();

export function assetFiles(
  plugin: string,
  compilation: HostCompilation,
  { RawSource, ConcatSource }: HostClasses['sources'],
): Pick<Assets, 'read' | 'emit' | 'update' | 'remove'> {
  const hashesByName = emittedHashes.get(compilation) ?? new Map<string, string[]>();
  emittedHashes.set(compilation, hashesByName);

  const find = (name: string): HostAsset => {
    const asset = typeof name === 'string' && compilation.getAsset(name);
    if (asset) return asset;
    throw problem(plugin, `There is no asset ${describe(name)}. Use one of "names".`);
  };
  const toBytes = (name: string, content: unknown): Buffer => {
    if (typeof content === 'string' || content instanceof Uint8Array) return Buffer.from(content);
    throw problem(plugin, `The content of "${name}" is ${describe(content)}. Give text or bytes.`);
  };
  const read = (name: string): string | Buffer => {
    const bytes = find(name).source.buffer();
    return isUtf8(bytes) ? bytes.toString() : Buffer.from(bytes);
  };

  /** Reuses the old source where the new text holds it whole, which keeps its map. */
  const around = (source: HostSource, old: unknown, content: unknown): HostSource | undefined => {
    if (typeof old !== 'string' || typeof content !== 'string') return undefined;
    const start = content.indexOf(old);
    if (start < 0) return undefined;
    const [before, after] = [content.slice(0, start), content.slice(start + old.length)];
    return new ConcatSource(new RawSource(before), source, new RawSource(after));
  };

  return {
    read,
    emit(template, content) {
      const bytes = toBytes(template, content);
      const hashes: string[] = [];
      const name = insideOutput(plugin, template).replace(CONTENT_HASH, (_, length = 16) => {
        hashes.push(digest(bytes, Number(length)));
        return hashes.at(-1)!;
      });
      const taken = compilation.getAsset(name);
      // Equal content is bound to get an equal hash, which is no conflict.
      if (taken && hashes.length > 0 && taken.source.buffer().equals(bytes)) return name;
      if (taken)
        throw problem(plugin, `The name "${name}" is taken. Pick another, or update() it.`);
      hashesByName.set(name, hashes);
      // Minimizers differ between bundlers, and would leave the hash wrong.
      const info = { minimized: true, ...(hashes.length > 0 && { immutable: true }) };
      compilation.emitAsset(name, new RawSource(bytes), info);
      return name;
    },
    update(name, change) {
      const { source, info } = find(name);
      const old = read(name);
      const content = typeof change === 'function' ? change(old) : change;
      const updated = around(source, old, content) ?? new RawSource(toBytes(name, content));
      // Tells the bundler of a hash that is now out of date, so that it can rename the asset.
      const hashes = hashesByName.get(name) ?? [];
      const hashed = hashes.length > 0 && { contenthash: hashes };
      compilation.updateAsset(name, updated, { ...info, ...hashed });
    },
    remove: (name) => compilation.deleteAsset(find(name).name),
  };
}

function insideOutput(plugin: string, name: unknown): string {
  const normal = typeof name === 'string' ? posix.normalize(name.replaceAll('\\', '/')) : '.';
  // A bundler drops the query and the fragment when it writes the file.
  const isInside = [normal, normal.replace(/[?#].*/s, '')].every(
    (path) => !win32.isAbsolute(path) && !/^\.{0,2}(\/|$)|\/$|\0/.test(path),
  );
  if (isInside) return normal;
  throw problem(
    plugin,
    `${describe(name)} is not a file inside the output folder. Give emit() a relative name.`,
  );
}
