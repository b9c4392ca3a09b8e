import type { HostCompilation } from '../bundler/host';

/** The stage of `processAssets` at which `optimization.realContentHash` renews hashes. */
const RENEWAL_STAGE = 2500;

export function renewsHashes({ options }: HostCompilation, stage: number): boolean {
  return Boolean(options.optimization.realContentHash) && stage < RENEWAL_STAGE;
}

/**
 * The hashes that `emit` has put into one build's names. The bundler renews any that it is told of,
 * so it hears only of those whose content has changed or is about to. Other names stay as returned.
 */
export class EmittedHashes {
  readonly #untold = new Map<string, string[]>();

  constructor(private readonly compilation: HostCompilation) {}

  add(name: string, hashes: string[]): void {
    if (hashes.length > 0) this.#untold.set(name, hashes);
  }

  /** Returns the asset info that tells the bundler. */
  outdate(name: string): { contenthash?: string[] } {
    const contenthash = this.#untold.get(name);
    return this.#untold.delete(name) ? { contenthash } : {};
  }

  /** After a callback: an asset that names one whose hash will be renewed changes with it. */
  tellOfThoseThatWillChange(stage: number): void {
    if (this.#untold.size === 0 || !renewsHashes(this.compilation, stage)) return;
    const { compilation } = this;
    const renewed = new Set(
      compilation.getAssets().flatMap(({ info }) => (info.contenthash ?? []) as string | string[]),
    );
    for (const hash of renewed) {
      for (const [name, own] of this.#untold) {
        const source = compilation.getAsset(name)?.source;
        if (!source?.buffer().includes(hash)) continue;
        const told = this.outdate(name);
        compilation.updateAsset(name, source, (info) => ({ ...info, ...told }));
        for (const it of own) renewed.add(it);
      }
    }
  }
}
