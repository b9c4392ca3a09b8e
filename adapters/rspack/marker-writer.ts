import type { HostContext, HostModule } from '../../core/bundler/host';
import { digest } from '../../core/helpers/digest';
import { ensure } from '../../core/helpers/values';
import { addTo, emptyStored, type StoredData } from '../../core/records/format';
import { adopted, type ModuleData } from '../../core/records/module-data';
import { dataIn, isInMarkerFolder, isMarker, markerName, moduleHash, parseMarker } from './markers';

interface Draft {
  readonly stored: StoredData;
  /** The markers of other modules that the loader was handed. */
  readonly imported: Set<string>;
}

/**
 * Gives modules their markers. What a loader stores in one tick becomes one marker before rspack
 * goes on, and a module only ever has markers of its own.
 */
export class MarkerWriter {
  readonly #drafts = new Map<HostContext, Draft>();
  readonly #natives = new WeakMap<HostContext, HostContext['addMissingDependency']>();
  readonly #importers = new WeakSet<HostModule>();
  readonly #stampPaths = new Map<string, string>();

  constructor(private readonly folder: string) {}

  /** A path that all modules with a stamp of this name depend on. */
  pathOfStamp(name: string): string {
    return ensure(this.#stampPaths, name, () => this.folder + digest(name));
  }

  store(context: HostContext, data: ModuleData): void {
    addTo(this.#draftOf(context).stored, data);
  }

  /** Lets a context adopt the markers that `importModule` hands it, and keep its own. */
  follow(context: HostContext): void {
    const { addMissingDependency, clearDependencies, importModule } = context;
    this.#natives.set(context, addMissingDependency);
    context.addMissingDependency = (path) => {
      if (isMarkerOfOther(path, context)) this.#draftOf(context).imported.add(path);
      else addMissingDependency(path);
    };
    context.importModule = (...args) => {
      this.#importers.add(context._module);
      return importModule(...args);
    };
    context.clearDependencies = () => {
      const kept = context.getMissingDependencies().filter(isInMarkerFolder);
      clearDependencies();
      for (const path of kept) addMissingDependency(path);
    };
  }

  #draftOf(context: HostContext): Draft {
    return ensure(this.#drafts, context, () => {
      const draft = { stored: emptyStored(), imported: new Set<string>() };
      // Loaders find it here on either bundler. rspack does not store a field that is hidden.
      const field = { value: draft.stored, configurable: true };
      Object.defineProperty(context._module.buildInfo, 'ploadin', field);
      // rspack awaits each loader, so this runs before it collects the dependencies.
      queueMicrotask(() => this.#write(context, draft));
      return draft;
    });
  }

  #write(context: HostContext, { stored, imported }: Draft): void {
    this.#drafts.delete(context);
    if (imported.size > 0) addTo(stored, adopted(dataIn(Array.from(imported, parseMarker))));
    const add = this.#natives.get(context) ?? context.addMissingDependency;
    const place = context._compiler.isChild()
      ? 'child'
      : this.#importers.has(context._module)
        ? 'importer'
        : 'main';
    add(this.folder + markerName(place, hashOf(context), stored));
    for (const [name] of stored.stamps) add(this.pathOfStamp(name));
  }
}

function isMarkerOfOther(path: string, context: HostContext): boolean {
  return isMarker(path) && !path.includes(`.${hashOf(context)}.`);
}

function hashOf(context: HostContext): string {
  return moduleHash(context._module.identifier());
}
