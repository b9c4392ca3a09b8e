import type { NativeCompilation, NativeContext } from '../bundler/native';
import { composeMaps, readMap } from '../bundler/source-map';
import { sharedByCopies } from '../helpers/shared';
import { ensure } from '../helpers/values';
import { isSame, toContent, type Input } from './result';
import { chainOf, handOver, isPicked, isRerun, type Emitted } from './side-modules';
import { refuseExternal, requestFor, withEffects, type RequestSyntax } from './side-requests';

export interface SideModuleAdapter extends RequestSyntax {
  readonly hasSideModuleRule: boolean;
  setSideEffects(context: NativeContext, hasAny: boolean): void;
}

interface Run {
  readonly content: Input['content'];
  readonly emitted: readonly Emitted[];
  readonly dependencies: readonly [files: string[], folders: string[], missing: string[]];
}

/** Saves running a loader again for its side modules in the same build. By the loader's request. */
const runs = sharedByCopies('runs', () => new WeakMap<NativeCompilation, Map<string, Run>>());

/** What one call of a loader emits. */
export class Emitter {
  readonly #emitted: Emitted[] = [];
  /** Whether the module counted as free of side effects, as its side modules then do. */
  #wasDroppable: boolean | undefined;

  constructor(
    private readonly native: NativeContext,
    private readonly plugin: string,
    private readonly input: Input,
    private readonly bundler: SideModuleAdapter,
  ) {}

  readonly emitModule = (suffix: string, code: unknown, givenMap?: unknown): string => {
    const { native, plugin, input } = this;
    const request = requestFor(native, this.bundler, chainOf(native), {
      plugin,
      suffix,
      index: this.#emitted.length,
    });
    this.#wasDroppable ??= native._module.factoryMeta?.sideEffectFree === true;
    if (!isRerun(native)) this.bundler.setSideEffects(native, true);
    const map = readMap(givenMap, plugin);
    const incoming = readMap(input.untouched[1], plugin, "the previous loader's");
    this.#emitted.push({
      code: toContent(code, plugin),
      map: map && composeMaps(map, incoming, input),
    });
    if (this.bundler.hasSideModuleRule) return request;
    refuseExternal(native, plugin, request);
    return this.#wasDroppable ? withEffects(native, this.bundler, request) : request;
  };

  /** `isRepeatable` if all that the call depends on shows in its dependencies. */
  end(isRepeatable: boolean): void {
    const { native } = this;
    handOver(native, this.#emitted);
    if (!isRepeatable) return;
    ensure(runs, native._compilation, () => new Map()).set(keyOf(native), {
      content: this.input.content,
      emitted: this.#emitted,
      dependencies: [
        native.getDependencies(),
        native.getContextDependencies(),
        native.getMissingDependencies(),
      ],
    });
  }
}

/** Stands in for a loader that runs only to emit again, if it has run in this build. */
export function repeatRun(native: NativeContext, content: Input['content']): boolean {
  const run = isPicked(native) && runs.get(native._compilation)?.get(keyOf(native));
  if (!run || !isSame(run.content, content)) return false;
  const [files, folders, missing] = run.dependencies;
  for (const path of files) native.addDependency(path);
  for (const path of folders) native.addContextDependency(path);
  for (const path of missing) native.addMissingDependency(path);
  handOver(native, run.emitted);
  return true;
}

function keyOf(native: NativeContext): string {
  return [native._module.layer, ...chainOf(native)].join('!');
}
