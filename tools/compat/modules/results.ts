/** Reads what `load` and `transform` return, and gives it to a module. */
import { pathToFileURL } from 'node:url';
import type { LoaderContext, SourceMap } from '../../../adapters/entries/index';
import { hookFailure, plainError, show } from '../errors';
import { withFileUrls } from '../output/file-urls';
import { stage } from '../output/staged-files';
import type { PluginContainer } from '../plugins/container';
import type { Effects } from '../plugins/effects';
import type { Fields } from '../plugins/hook';
import type { Tap } from '../plugins/wrapped-plugin';
import { completeMap } from './maps';
import { readOptions, type GivenOptions } from './module-options';

/** All that one call of a hook has given a module. */
export interface Outcome {
  /** With none, the module stays as it is. */
  readonly code?: string;
  /** `null` says that no code has moved. */
  readonly map?: SourceMap | null;
  readonly options?: GivenOptions;
  readonly effects: Effects;
}

const SCRIPT = /^\s*(export|import)\s|\bexport default\b/m;

/** For a hook that must return code or nothing. */
export function readCode(result: unknown): { code: string; map?: unknown } | undefined {
  if (result == null) return undefined;
  const { code, map } = (typeof result === 'string' ? { code: result } : Object(result)) as Fields;
  if (typeof code === 'string') return { code, map };
  throw plainError(`It returned ${show(result)}. Return a string, { code } or null.`);
}

export function outcomeOf(
  container: PluginContainer,
  effects: Effects,
  result: unknown,
  given: ReturnType<typeof readCode> | null = readCode(result),
): Outcome {
  effects.hasEnded = true;
  const options = readOptions(result);
  if (!given) return { options, effects };
  const { devtool } = container.build.compiler.options as Fields;
  const map = given.map === null ? null : devtool ? completeMap(given.map) : undefined;
  return { code: withFileUrls(given.code, container, effects), map, options, effects };
}

export function isEmpty({ code, effects }: Outcome): boolean {
  return code === undefined && effects.isEmpty && !effects.needsEachBuild;
}

/** Gives a module all of an outcome but its code and its map, so that it is cached with the module. */
export function keepWithModule(
  container: PluginContainer,
  context: LoaderContext,
  { wrapped, hook }: Tap,
  outcome: Outcome,
): void {
  const { code, options, effects } = outcome;
  if ((wrapped.stateful && !isEmpty(outcome)) || effects.needsEachBuild) context.cacheable(false);
  else if (!wrapped.isKeptOnDisk || effects.needsEachStart) context.rebuildAtNextStart();
  container.modules.noteBuilt(effects.place, options);
  if (options?.sideEffects !== undefined) context.sideEffects(options.sideEffects);
  for (const file of effects.files) stage(context, file);
  for (const text of effects.warnings) context.emitWarning(plainError(text));
  watchFor(container, context, effects.watched);
  if (code !== undefined || hook.namesModules) watchFor(container, context, wrapped.watched);
}

export function watchFor(
  { scope }: PluginContainer,
  context: LoaderContext,
  paths: Iterable<string>,
): void {
  for (const path of paths) {
    scope.paths.note(path);
    // For a URL, the loader context finds out whether it is a file, a folder or missing.
    context.addDependency(pathToFileURL(path));
  }
}

export function refuseScriptAsData(
  { moduleType: type }: LoaderContext,
  { wrapped, hook }: Tap,
  code: string,
  input = '',
): void {
  if (type.startsWith('javascript') || !SCRIPT.test(code) || SCRIPT.test(input)) return;
  const cause = `It made a script of this module, but the bundler reads it as "${type}".`;
  throw hookFailure(
    wrapped.name,
    hook.name,
    plainError(`${cause} Add a rule with type: "javascript/auto" for such files.`),
  );
}
