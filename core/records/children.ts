import { LAST } from '../bundler/hooks';
import type { NativeCompilation, NativeContext } from '../bundler/native';
import type { KnownPackages } from '../bundler/known-packages';
import { ensure } from '../helpers/values';
import { adopted, isEmpty, type ModuleData } from './module-data';
import type { ModuleTracker } from './tracker';

interface Kept {
  readonly data: ModuleData;
  /** The identifiers of the modules whose loaders may have started the child. */
  readonly starters: readonly string[];
}

/**
 * The data of the modules in child compilers. That of a loader's child goes to the loader's module,
 * which does not run the child again while it is cached. That of any other child is kept here, for
 * as long as the compilation that ran it.
 */
export class Children {
  readonly #kept = new WeakMap<NativeCompilation, Kept[]>();
  /** By the names of the child's entries. Each copy of a plugin has a child of its own. */
  readonly #ofSelfCaching = new Map<string, ModuleData>();

  constructor(
    private readonly tracker: Pick<ModuleTracker, 'store' | 'modules'>,
    private readonly known: KnownPackages,
    private readonly store: {
      collectModuleData(compilation: NativeCompilation): readonly ModuleData[];
      onStartedBy(loader: NativeContext): void;
    },
  ) {}

  /** The data of the children that run only when their own cache says so. */
  get ofSelfCaching(): ModuleData[] {
    return [...this.#ofSelfCaching.values()];
  }

  /** The data of a compilation's children that none of its modules has. */
  dataOf(compilation: NativeCompilation): ModuleData[] {
    // A module can be built, and its child run, in the very build that drops it.
    const isInBuild = ({ starters }: Kept): boolean =>
      starters.length === 0 ||
      [...this.tracker.modules(compilation)].some((it) => starters.includes(it.identifier()));
    const all = (this.#kept.get(compilation) ?? []).filter(isInBuild).map(({ data }) => data);
    return compilation.compiler.isChild() ? all : [...all, ...this.ofSelfCaching];
  }

  /** Settles when `dataOf` has the data of the children that run beside the compilation's modules. */
  whenKnown(compilation: NativeCompilation): Promise<unknown> {
    return this.known.childrenDone(compilation);
  }

  /** Returns what to do with each loader context of the compilation. */
  follow(compilation: NativeCompilation): (context: NativeContext) => void {
    const readers = new CompilationReaders(compilation);
    compilation.hooks.childCompiler.tap('ploadin', (compiler) => {
      const starter = readers.inThisTick;
      if (starter) this.store.onStartedBy(starter);
      const earlier = starter ? [] : [...readers.all];
      compiler.hooks.thisCompilation.tap('ploadin', (child) => {
        child.hooks.afterSeal.tap({ name: 'ploadin', stage: LAST }, () => {
          const data = adopted([...this.store.collectModuleData(child), ...this.dataOf(child)]);
          if (!starter) this.#keep(compilation, child, data, earlier);
          else if (!isEmpty(data)) this.tracker.store(starter, data);
        });
      });
    });
    return (context) => readers.watch(context);
  }

  #keep(
    parent: NativeCompilation,
    child: NativeCompilation,
    data: ModuleData,
    readers: readonly WeakRef<NativeContext>[],
  ): void {
    if (this.known.keepsOwnCache(child.compiler))
      this.#ofSelfCaching.set(
        Array.from(child.entries, ([name]) => name)
          .sort()
          .join('\n'),
        data,
      );
    else if (!isEmpty(data)) {
      // A loader that is still running may have started it after an `await`, and has to do so again.
      const running = readers.flatMap((it) => it.deref() ?? []).filter(isRunning);
      for (const context of running) context.cacheable(false);
      const starters = running.map(({ _module }) => _module.identifier());
      ensure(this.#kept, parent, () => []).push({ data, starters });
    }
  }
}

/** No hook says which loader starts a child compiler, but it has to read `_compilation` to do so. */
class CompilationReaders {
  readonly all: WeakRef<NativeContext>[] = [];
  inThisTick: NativeContext | undefined;
  readonly #property: PropertyDescriptor & ThisType<NativeContext>;

  constructor(compilation: NativeCompilation) {
    const note = (reader: NativeContext): void => {
      if (this.inThisTick === reader) return;
      if (!this.inThisTick) queueMicrotask(() => (this.inThisTick = undefined));
      this.all.push(new WeakRef((this.inThisTick = reader)));
    };
    this.#property = {
      configurable: true,
      enumerable: true,
      get() {
        note(this);
        return compilation;
      },
      // A bundler may clear it when the loaders have ended.
      set(value: unknown) {
        Object.defineProperty(this, '_compilation', { value, writable: true });
      },
    };
  }

  watch(context: NativeContext): void {
    Object.defineProperty(context, '_compilation', this.#property);
  }
}

function isRunning({ _module, loaders, loaderIndex }: NativeContext): boolean {
  return Boolean(_module) && loaders[loaderIndex] !== undefined;
}
