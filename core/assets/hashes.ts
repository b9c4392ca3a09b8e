import type { NativeCompilation } from '../bundler/native';
import { escapeRegExp } from '../helpers/values';

/** The stage of `processAssets` at which `optimization.realContentHash` renews hashes. */
const RENEWAL_STAGE = 2500;

export function renewsHashes({ options }: NativeCompilation, stage: number): boolean {
  return Boolean(options.optimization.realContentHash) && stage < RENEWAL_STAGE;
}

/**
 * The hashes that `emit` has put into one build's names. The bundler renews any that it is told of,
 * so it hears only of those whose content has changed or is about to. Other names stay as returned.
 */
export class EmittedHashes {
  readonly #untold = new Map<string, string[]>();

  constructor(private readonly compilation: NativeCompilation) {}

  add(name: string, hashes: string[]): void {
    if (hashes.length > 0) this.#untold.set(name, hashes);
  }

  /** Returns the asset info that has the bundler renew the hashes. */
  outdate(name: string): { contenthash?: string[] } {
    const contenthash = this.#untold.get(name);
    return this.#untold.delete(name) ? { contenthash } : {};
  }

  /** Whether some text holds a hash that the bundler has yet to renew. */
  willChangeIn(text: string, stage: number): boolean {
    return renewsHashes(this.compilation, stage) && this.#told().some((it) => text.includes(it));
  }

  /** After a callback: an asset that names one whose hash will be renewed changes with it. */
  renewDependentHashes(stage: number): void {
    if (this.#untold.size === 0 || !renewsHashes(this.compilation, stage)) return;
    const { compilation } = this;
    let renewed = this.#told();
    if (renewed.length === 0) return;
    // Each is read once, since rspack copies an asset for every read.
    const waiting = new Set(
      compilation
        .getAssets()
        .filter(({ name }) => this.#untold.has(name))
        .map(({ name, source }) => ({ name, source, text: source.buffer().toString('latin1') })),
    );
    while (renewed.length > 0) {
      const anyHash = new RegExp(renewed.map(escapeRegExp).join('|'));
      renewed = [];
      for (const asset of waiting) {
        if (!anyHash.test(asset.text)) continue;
        waiting.delete(asset);
        const told = this.outdate(asset.name);
        compilation.updateAsset(asset.name, asset.source, (info) => ({ ...info, ...told }));
        renewed.push(...told.contenthash!);
      }
    }
  }

  #told(): string[] {
    return this.compilation
      .getAssets()
      .flatMap(({ info }) => (info.contenthash ?? []) as string | string[]);
  }
}
