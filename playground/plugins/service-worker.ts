import { createHash } from 'node:crypto';
import { Ploadin, type Build } from 'ploadin';

export interface ServiceWorkerOptions {
  /** The worker's source, from the project's folder. */
  source: string;
  /** Its name in the output. */
  filename?: string;
  /** The files that it does not store. */
  exclude?: RegExp;
}

/** Builds a service worker in which `self.__WB_MANIFEST` lists the output, for workbox-precaching. */
export class ServiceWorkerPlugin extends Ploadin {
  readonly #options: ServiceWorkerOptions;

  constructor(options: ServiceWorkerOptions) {
    super();
    this.#options = options;
  }

  override setup({ onAssets }: Build): void {
    const { source, filename = 'sw.js', exclude = /\.map$|\.hot-update\./ } = this.#options;
    onAssets(
      async ({ names, read, url, bundle }) => {
        const manifest = names
          .filter((name) => name.search(exclude) < 0)
          .map((name) => ({
            url: url(name, filename),
            revision: createHash('sha1').update(read(name)).digest('hex').slice(0, 16),
          }));
        await bundle(source, {
          filename,
          define: { 'self.__WB_MANIFEST': JSON.stringify(manifest) },
        });
      },
      { stage: 'final' },
    );
  }
}
