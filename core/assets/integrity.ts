import type { NativeCompilation } from '../bundler/native';
import { problem } from '../helpers/errors';
import type { Content } from '../bundler/asset-content';

/** One call of `update`. */
export interface Replaced {
  readonly plugin: string;
  readonly name: string;
  /** The content before, if a plugin may have taken its integrity hash by then. */
  readonly hashable?: Content;
}

const INTEGRITY = /(sha256|sha384|sha512)-[\w+/]{43,86}={0,2}/g;

/** The hash of some content, as an `integrity` attribute or a security policy has it. */
export function integrityOf(content: Content, algorithm: string): string {
  const { createHash } = process.getBuiltinModule('node:crypto');
  return `${algorithm}-${createHash(algorithm).update(content).digest('base64')}`;
}

/** A browser refuses a file whose page or runtime holds the hash of its content before an update. */
export function warnOfStaleIntegrity(compilation: NativeCompilation, replaced: Replaced[]): void {
  if (replaced.every(({ hashable }) => hashable === undefined)) return;
  const holders = new Map<string, string>();
  const algorithms = new Set<string>();
  for (const { name, source } of compilation.getAssets()) {
    if (!/\.(html?|[cm]?js|json)($|\?)/.test(name)) continue;
    for (const [hash, algorithm] of source.buffer().toString('latin1').matchAll(INTEGRITY)) {
      holders.set(hash, name);
      algorithms.add(algorithm!);
    }
  }
  for (const { plugin, name, hashable } of replaced) {
    if (hashable === undefined) continue;
    const holder = [...algorithms]
      .map((it) => holders.get(integrityOf(hashable, it)))
      .find(Boolean);
    if (!holder) continue;
    const cause = `"${holder}" holds the integrity hash that "${name}" had before update(), so a browser will refuse that file.`;
    compilation.warnings.push(
      problem(plugin, `${cause} Call update() at the stage "optimize", before the hash is made.`),
    );
  }
}
