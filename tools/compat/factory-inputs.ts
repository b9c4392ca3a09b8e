import { Ploadin } from '../../adapters/entries/index';
import type { CompatSettings } from './types';

/** A factory is code, as a plugin's methods are. So what it closes over is not looked at. */
class FactoryCode extends Ploadin {
  constructor(readonly factory: object | undefined) {
    super();
  }

  override cacheKey(): string {
    return '';
  }
}

/**
 * What a wrapped plugin is made of. It is a Ploadin that is made when the configuration wraps the
 * plugin. So a key that holds it covers the configuration's code too.
 */
export class FactoryInputs extends Ploadin {
  readonly factory: FactoryCode;
  /** Many plugins read these two by themselves. */
  readonly environment = [process.env.NODE_ENV, process.cwd()];

  constructor(
    factory: object | undefined,
    readonly options: unknown,
    readonly settings: CompatSettings,
  ) {
    super();
    this.factory = new FactoryCode(factory);
    const { key } = settings;
    // With a key, the user answers for the options that cannot be read.
    if (key !== undefined) Object.defineProperty(this, 'cacheKey', { value: () => key });
  }
}
