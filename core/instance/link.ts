/** The link from an item in `use` back to its instance. */
import { platform } from '../compiler/adapter';
import { stateOf } from '../compiler/state';
import { nameOf, problem } from '../helpers/errors';
import type { NativeCompiler } from '../bundler/native';
import { useItems } from '../bundler/use-items';
import type { ConfiguredUse } from '../inputs/plugin-inputs';
import type { Class } from './instance-manager';
import { findInstance, idsOf, registry, unwrap, type AnyPloadin } from './registry';
import type { LoaderEntry } from '../bundler/loader-types';
import { runsPitch, type LoaderUse } from '../loader/run';

/** Tells links made here from those made in another thread or process. */
const REALM = Math.random().toString(36).slice(2);
const TARGET = Symbol.for('ploadin.target');

type Target = AnyPloadin | Class<AnyPloadin>;

/**
 * Deep cloners either keep a class instance as it is or copy its symbol keys, so the target stays
 * alive. Serializers drop the symbol and keep the ids, which still find a live target.
 */
class Link {
  declare [TARGET]?: () => Target;
  readonly realm = REALM;

  constructor(
    target: Target,
    readonly name: string,
    readonly classId: number,
    readonly instanceId?: number,
  ) {
    this[TARGET] = () => target;
  }
}

/** What an entry's `options` hold. */
export interface EntryOptions extends LoaderUse {
  readonly ploadin: Link;
}

export function instanceEntry(instance: AnyPloadin, use: LoaderUse = {}): LoaderEntry {
  const { classId, instanceId } = idsOf(instance);
  const ploadin = new Link(instance, nameOf(instance), classId, instanceId);
  return createEntry(runsPitch(instance, use), { ploadin, ...use });
}

export function classEntry(type: Class<AnyPloadin>): LoaderEntry {
  registry.addClass(type);
  // The instance may not exist yet, and its constructor may assign a `pitch`.
  return createEntry(true, { ploadin: new Link(type, nameOf(type), registry.getClassId(type)!) });
}

function createEntry(hasPitch: boolean, options: EntryOptions): LoaderEntry {
  const { classId, instanceId } = options.ploadin;
  const entry = { loader: platform.pathOf(hasPitch ? 'pitch-loader' : 'loader'), options };
  // Not enumerable: a config is refused if a `use` item has a key that the bundler does not know.
  Object.defineProperty(entry, 'query', { value: { classId, instanceId } });
  return entry as unknown as LoaderEntry;
}

/** Reads an entry's options. A 1.x program may pass the entry's `query` in their place. */
export function readEntryOptions(options: Record<string, unknown>): EntryOptions {
  if (options.ploadin) return options as unknown as EntryOptions;
  const classId = Number(options.classId);
  const type = registry.getClassById(classId);
  if (!type) {
    throw problem(
      'Ploadin',
      'The options of an asLoader item were replaced, so the loader cannot find its instance. Use "instance.asLoaderWith(options)" to pass options.',
    );
  }
  const instanceId = options.instanceId === undefined ? undefined : Number(options.instanceId);
  return { ploadin: { realm: REALM, name: nameOf(type), classId, instanceId }, options };
}

/** Whether a link was made in another thread or process. */
export function isForeign(link: Link): boolean {
  return link.realm !== REALM && !link[TARGET];
}

/** The items in a compiler's rules that may run this instance. */
export function usesOf(instance: AnyPloadin, compiler: NativeCompiler): ConfiguredUse[] {
  return [...useItems(compiler.options.module.rules)].flatMap(({ place, item }) => {
    const { ploadin, options } = Object(item.options) as Partial<EntryOptions>;
    return ploadin && leadsTo(ploadin, instance) ? [{ place, options }] : [];
  });
}

function leadsTo(link: Link, instance: AnyPloadin): boolean {
  const target = targetOf(link);
  return typeof target === 'function' ? instance instanceof target : target === instance;
}

export function follow(link: Link, compiler: NativeCompiler): AnyPloadin {
  const target = targetOf(link);
  if (typeof target === 'function') return onlyInstanceOf(target, compiler);
  if (target) return target;
  throw problem(
    link.name,
    'The instance behind asLoader is gone, because the configuration was serialized and nothing else holds the instance. Add it to "plugins".',
  );
}

function targetOf(link: Link): Target | undefined {
  const { classId, instanceId } = link;
  if (link[TARGET]) return link[TARGET]();
  if (instanceId === undefined) return registry.getClassById(classId);
  return findInstance({ classId, instanceId });
}

/** Instances of subclasses count only if the class has none of its own. */
function onlyInstanceOf(type: Class<AnyPloadin>, compiler: NativeCompiler): AnyPloadin {
  const plugins = [...compiler.root.options.plugins, ...(stateOf(compiler)?.plugins.keys() ?? [])];
  const related = [...new Set(plugins.map(unwrap))].filter((plugin) => plugin instanceof type);
  const exact = related.filter((plugin) => registry.resolveClass(plugin) === type);
  const found = exact.length > 0 ? exact : related;
  if (found.length === 1) return found[0]!;

  const name = nameOf(type);
  throw problem(
    name,
    `${name}.asLoader needs one instance among the plugins, and there are ${found.length}. ` +
      (found.length === 0 ? `Add "new ${name}()" to "plugins".` : 'Use "instance.asLoader".'),
  );
}
