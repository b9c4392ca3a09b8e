import { pathToFileURL } from 'node:url';
import type { Build, LoaderContext, SourceMap } from '../../../adapters/entries/index';
import type { Scope } from '../plugins/context';
import { plainError, show } from '../errors';
import { withFileUrls, type EmittedFile } from '../output/files';
import type { WrappedPlugin } from '../plugins/wrapped-plugin';
import type { Hook } from '../plugins/hook';

/** What `load` or `transform` has answered. A `map` of `null` says that no code has moved. */
export interface Answer {
  readonly code: string;
  readonly map: Partial<SourceMap> | string | null | undefined;
}

const SCRIPT = /^\s*(export|import)\s|\bexport default\b/m;

/** Gives one module the effects of one call of `load` or `transform`, so that they are cached with it. */
export class ModuleScope implements Scope {
  readonly watched: string[] = [];
  #emitted: Set<string> | undefined;

  constructor(
    private readonly build: Build,
    private readonly context: LoaderContext,
    readonly code?: string,
    private readonly incomingMap?: SourceMap,
  ) {}

  emit({ name, content, info }: EmittedFile): void {
    (this.#emitted ??= new Set()).add(name);
    this.context.emitFile(name, content, undefined, info);
  }

  warn(warning: Error): void {
    this.context.emitWarning(warning);
  }

  watch(path: string): void {
    this.watched.push(path);
    // For a URL, the loader context finds out whether it is a file, a folder or missing.
    this.context.addDependency(pathToFileURL(path));
  }

  native(): object {
    const { context: loaderContext, incomingMap: inputSourceMap } = this;
    return {
      compilation: Reflect.get(loaderContext, '_compilation'),
      loaderContext,
      inputSourceMap,
    };
  }

  /** Takes what a hook has returned. Gives nothing if the module is to stay as it is. */
  finish(wrapped: WrappedPlugin, hook: Hook, result: unknown): Answer | undefined {
    const { context } = this;
    if (result != null || hook.namesModules) {
      if (wrapped.isStateful) context.cacheable(false);
      for (const path of wrapped.watched) this.watch(path);
    }
    const answer = readAnswer(result);
    if (!answer) return undefined;
    this.#refuseScriptAsData(answer.code);
    const code = withFileUrls(answer.code, this.build, (name) => {
      // The name of another hook's file may change while this module is cached.
      if (!this.#emitted?.has(name)) context.cacheable(false);
    });
    return { code, map: answer.map };
  }

  #refuseScriptAsData(code: string): void {
    const type = this.context.moduleType;
    if (type.startsWith('javascript') || !SCRIPT.test(code) || SCRIPT.test(this.code ?? '')) return;
    throw plainError(
      `The plugin made a script of this module, but the bundler reads it as "${type}". Add a rule with type: "javascript/auto" for such files.`,
    );
  }
}

export function readAnswer(result: unknown): Answer | undefined {
  if (typeof result === 'string') return { code: result, map: undefined };
  const { code, map } = Object(result) as Partial<Answer>;
  // Rollup takes any other value for no answer, as it does `{ meta }`.
  if (code == null) return undefined;
  if (typeof code === 'string') return { code, map };
  throw plainError(`The code that the hook returned is ${show(code)}. Return a string.`);
}
