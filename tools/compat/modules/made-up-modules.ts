import { readFileSync } from 'node:fs';
import type { Build } from '../../../adapters/entries/index';
import type { LoaderContext, LoaderResult } from '../../../adapters/entries/index';
import { plainError, show } from '../errors';
import {
  isFile,
  MADE_UP_FILE,
  MADE_UP_SCRIPT,
  MARKER,
  pathIn,
  REQUEST_PREFIX,
  type Ids,
} from './ids';
import { isLoaded, ORDER_AFTER_LOADS } from './loader';

/** Makes modules of the ids that are no files. */
export class MadeUpModules {
  constructor(private readonly ids: Ids) {}

  setup({ virtual, rule }: Build): void {
    // The `load` hooks replace this code, as the first loaders.
    const placing = { path: this.ids.place, marker: MARKER, cache: true };
    virtual(new RegExp(`^${REQUEST_PREFIX}`), () => '', placing);
    // Such a module belongs to no package, whatever that of its folder says of side effects.
    const check = { enforce: 'pre', order: ORDER_AFTER_LOADS, sideEffects: true } as const;
    rule({ include: MADE_UP_FILE, exclude: MADE_UP_SCRIPT, ...check });
    // A catch-all rule for assets would take a file that has no extension.
    rule({ include: MADE_UP_SCRIPT, type: 'javascript/auto', ...check });
  }

  /** Runs after all `load` hooks, in case none has answered. */
  loader(context: LoaderContext, _code: string, _map: unknown, meta: unknown): LoaderResult {
    const { ids } = this;
    // css-loader hands its chain of loaders to the files that a stylesheet imports.
    if (isLoaded(meta) || !ids.isMadeUp(context.resourcePath)) return undefined;
    const id = ids.of(context);
    // The query may be meant for a `transform`.
    if (isFile(pathIn(id))) {
      context.addDependency(pathIn(id));
      return readFileSync(pathIn(id));
    }
    throw plainError(
      `A resolveId hook gave the id ${show(id)}, which is no file, and no load hook has code for it. ` +
        'Check the filter of "load". If the plugin keeps that code from an earlier hook, take away "stateful: false".',
    );
  }
}
