import { Ploadin, type Build } from 'ploadin';

/** Sets `globalThis.RELEASE` to `id` before any entry runs. */
export class ReleasePlugin extends Ploadin {
  readonly options: { id: string };

  constructor(options: { id: string }) {
    super();
    if (typeof options?.id !== 'string')
      throw new Error('[ReleasePlugin] It has no id. Pass { id: "1.2.3" }.');
    this.options = options;
  }

  override setup({ virtual, entry }: Build): void {
    virtual('virtual:release', () => `globalThis.RELEASE = ${JSON.stringify(this.options.id)};`);
    entry('virtual:release');
  }
}
