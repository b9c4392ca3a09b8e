import { isUtf8 } from 'node:buffer';
import { join } from 'node:path';
import type { Assets } from '../../../adapters/entries/index';
import { forHooks } from '../errors';
import type { PluginContainer } from '../plugins/container';
import type { Fields } from '../plugins/hook';
import { assetsAsOutput, OutputBundle } from './bundle';
import { mentionedInScripts } from './chunks';
import { givenOutputOptions, normalizedOutputOptions, unchangedFrom } from './options';
import { correctExternals, correctFileNames, Renderer } from './render';
import { takeStaged } from './staged-files';

/** The output of one build, from `outputOptions` to `writeBundle`. */
export class OutputPhase {
  /** There for as long as no hook has failed. */
  #running: { readonly options: Fields; readonly renderer: Renderer } | undefined;
  #assets: Assets | undefined;
  #bundle: OutputBundle | undefined;

  /** `externals` are those that are imported by a relative path. */
  constructor(
    private readonly container: PluginContainer,
    private readonly externals: ReadonlySet<string>,
  ) {}

  /** A build that has failed has no `inputOptions`. It gets its files, and no hook is called. */
  async render(assets: Assets, inputOptions: Fields | undefined): Promise<void> {
    const { container } = this;
    await container.files.placeIn(assetsAsOutput(assets), async () => {
      if (!inputOptions) return;
      let given = givenOutputOptions(container.build, assets.compilation);
      for (const tap of container.tapsOf('outputOptions'))
        given = await container.call(tap, [given], {}, unchangedFrom(given));
      const options = normalizedOutputOptions(given);
      const renderer = new Renderer(container, options);
      try {
        await container.callAll('renderStart', options, inputOptions);
        // A file whose URL is in a chunk must have its source before that chunk is rendered.
        container.files.requireSources(mentionedInScripts(assets));
        correctFileNames(container, assets);
        correctExternals(assets, this.externals);
        await renderer.render(assets);
      } catch (thrown) {
        await container.callAll('renderError', forHooks(thrown));
        throw thrown;
      }
      this.#running = { options, renderer };
    });
  }

  /** By now the minifier has removed the code that is not used, and with it some URLs of files. */
  afterMinifying(assets: Assets): void {
    const { outputs } = this.container.files;
    const isMentioned = mentionedInScripts(assets);
    for (const [name, { needsCodeReference }] of outputs) {
      if (!needsCodeReference || isMentioned(name)) continue;
      outputs.delete(name);
      assets.remove(name);
    }
    this.#running?.renderer.augmentHashes(assets);
  }

  async generate(assets: Assets): Promise<void> {
    const { container } = this;
    const { files } = container;
    const running = this.#running;
    this.#assets = assets;
    await this.addLateFiles();
    if (!running) return;
    const taps = container.tapsOf('generateBundle');
    if (taps.length + container.tapsOf('writeBundle').length === 0) return files.requireSources();
    const bundle = new OutputBundle(assets, files);
    await files.placeIn(bundle, async () => {
      for (const tap of taps) await container.call(tap, [running.options, bundle.files, true]);
    });
    files.requireSources();
    bundle.applyTo(assets);
    this.#bundle = bundle;
  }

  /** Since the chunks were rendered, plugins may have added pages, hot updates and scripts of their own. */
  async addLateFiles(): Promise<void> {
    const { files } = this.container;
    if (!this.#assets) return;
    files.add(takeStaged(this.#assets));
    await files.placeIn(assetsAsOutput(this.#assets));
    correctFileNames(this.container, this.#assets);
  }

  async afterWriting(hasErrors: () => boolean): Promise<void> {
    const bundle = this.#bundle;
    if (!bundle || hasErrors()) return;
    const { options } = this.#running!;
    type Files = { outputFileSystem: { readFileSync(path: string): Buffer } };
    const { outputFileSystem } = this.container.build.compiler as unknown as Files;
    // webpack forgets an asset's content once it has written it.
    bundle.read = (name) => {
      const bytes = outputFileSystem.readFileSync(
        join(String(options.dir), name.replace(/\?.*/s, '')),
      );
      return isUtf8(bytes) ? bytes.toString() : bytes;
    };
    await this.container.callAll('writeBundle', options, bundle.files);
  }
}
