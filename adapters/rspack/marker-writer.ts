import type { NativeContext, NativeModule } from '../../core/bundler/native';
import { digest } from '../../core/helpers/digest';
import { ensure } from '../../core/helpers/values';
import { adopted, joined, type ModuleData } from '../../core/records/module-data';
import type { LargeRecords } from './large-records';
import { dataIn } from './marker-reader';
import { isInMarkerFolder, isMarker, markerName, parseMarker, type Marker } from './markers';

/** Tells this process's modules from those in the cache. */
const REALM = Math.random().toString(36).slice(2, 12);
let moduleCount = 0;
/** Loaders do not see markers, or they might copy them to another module. */
const nativeLists = new WeakMap<NativeContext, () => string[]>();

interface Draft {
  readonly stored: ModuleData[];
  /** The markers of other modules that the loader was handed. */
  readonly imported: string[];
}

/**
 * Gives modules their markers. What a loader stores in one tick becomes one marker before rspack
 * goes on, and a module only ever has markers of its own.
 */
export class MarkerWriter {
  readonly #drafts = new Map<NativeContext, Draft>();
  /** So that a loader which records in many ticks does not list its markers in each. */
  readonly #next = new WeakMap<NativeContext, Pick<Marker, 'module' | 'position'>>();
  readonly #importers = new WeakSet<NativeModule>();
  readonly #stampPaths = new Map<string, string>();
  #isWriting = false;

  constructor(
    readonly folder: string,
    readonly large: LargeRecords,
  ) {}

  /** A path that all modules with a stamp of this name depend on. */
  pathOfStamp(name: string): string {
    return ensure(this.#stampPaths, name, () => this.folder + digest(name));
  }

  store(context: NativeContext, data: ModuleData): void {
    this.#draftOf(context).stored.push(data);
  }

  /** Lets a context adopt the markers that `importModule` hands it, and keep its own. */
  follow(context: NativeContext): void {
    const { addMissingDependency, getMissingDependencies, clearDependencies, importModule } =
      context;
    nativeLists.set(context, getMissingDependencies);
    context.getMissingDependencies = () =>
      getMissingDependencies().filter((it) => !isInMarkerFolder(it));
    context.addMissingDependency = (path) => {
      if (this.#isWriting || !isMarker(path)) addMissingDependency(path);
      else this.#draftOf(context).imported.push(path);
    };
    context.importModule = (...args) => {
      this.#importers.add(context._module);
      return importModule(...args);
    };
    context.clearDependencies = () => {
      const kept = getMissingDependencies().filter(isInMarkerFolder);
      clearDependencies();
      for (const path of kept) addMissingDependency(path);
    };
  }

  readonly #parse = (path: string): Marker => parseMarker(path, this.large);

  #draftOf(context: NativeContext): Draft {
    let draft = this.#drafts.get(context);
    if (!draft) {
      this.#drafts.set(context, (draft = { stored: [], imported: [] }));
      // rspack awaits each loader, so this runs before it collects the dependencies.
      void Promise.resolve(context).then(this.#write);
    }
    return draft;
  }

  /** The module may have markers from the context of an earlier phase. */
  #firstOf(context: NativeContext): Pick<Marker, 'module' | 'position'> {
    const earlier = markersOf(context);
    const module = earlier[0] ? this.#parse(earlier[0]).module : `${REALM}-${++moduleCount}`;
    return { module, position: earlier.length };
  }

  readonly #write = (context: NativeContext): void => {
    const { stored, imported } = this.#drafts.get(context)!;
    this.#drafts.delete(context);
    if (imported.length > 0) {
      const earlier = new Set(markersOf(context));
      const ofOthers = [...new Set(imported)].filter((path) => !earlier.has(path));
      stored.push(adopted(dataIn(ofOthers.map(this.#parse))));
    }

    const data = stored.length === 1 ? stored[0]! : joined(stored);
    const { module, position } = this.#next.get(context) ?? this.#firstOf(context);
    this.#next.set(context, { module, position: position + 1 });
    const inMain = this.#importers.has(context._module) ? 'importer' : 'main';
    const place = context._compiler.isChild() ? 'child' : inMain;
    this.#isWriting = true;
    context.addMissingDependency(
      this.folder + markerName({ place, module, position, data }, this.large),
    );
    this.#isWriting = false;
    for (const [name] of data.stamps) context.addMissingDependency(this.pathOfStamp(name));
  };
}

function markersOf(context: NativeContext): string[] {
  return (nativeLists.get(context) ?? context.getMissingDependencies)().filter(isMarker);
}
