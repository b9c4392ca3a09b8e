import { Ploadin, type Build, type LoaderContext } from 'ploadin';

/**
 * Resizes an image that is imported as `photo.jpg?w=400;800`. The import gives `srcset`, the `src`,
 * `width` and `height` of the largest file, and the same of each file in `sizes`.
 */
export class ImagesPlugin extends Ploadin {
  static override raw = true;

  override setup({ rule }: Build): void {
    rule({
      test: /\.(avif|jpe?g|png|webp)$/i,
      resourceQuery: /[?&]w=/,
      dependency: { not: 'url' },
      type: 'javascript/auto',
    });
  }

  override async loader(context: LoaderContext, content: Buffer): Promise<string> {
    const asked = new URLSearchParams(context.resourceQuery).get('w') ?? '';
    if (!/^[1-9]\d*(;[1-9]\d*)*$/.test(asked))
      throw new Error(`"?w=${asked}" is no list of widths. Write it as "?w=400;800".`);

    // Loaded here, so that a warm start does not pay for it.
    const { default: sharp } = await import('sharp');
    const image = sharp(content).autoOrient();
    const { width: largest } = (await image.metadata()).autoOrient;
    const widths = new Set(asked.split(';').map((it) => Math.min(Number(it), largest)));
    const resized = await Promise.all(
      [...widths]
        .sort((a, b) => a - b)
        .map((width) => image.clone().resize(width).toBuffer({ resolveWithObject: true })),
    );

    const imports = resized.map(({ data, info }, index) => {
      const request = context.emitAsset(`[name]-${info.width}.[contenthash:8][ext]`, data);
      return `import src${index} from ${JSON.stringify(request)};`;
    });
    const sizes = resized.map(
      ({ info }, index) => `{ src: src${index}, width: ${info.width}, height: ${info.height} }`,
    );
    return `${imports.join('\n')}
      const sizes = [${sizes.join(', ')}];
      const srcset = sizes.map((size) => size.src + ' ' + size.width + 'w').join(', ');
      export default { ...sizes[sizes.length - 1], srcset, sizes };`;
  }
}
