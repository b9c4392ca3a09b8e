import { platform } from '../../core/compiler/adapter';
import { FIRST, LAST } from '../../core/bundler/hooks';
import type { Hook } from '../../core/bundler/types';
import { useItems } from '../../core/bundler/use-items';
import type { LoaderUse } from '../../core/loader/run';
import type { WebpackCompiler } from './types';

const TYPE_FIELDS = [
  'type',
  'settings',
  'parser',
  'parserOptions',
  'generator',
  'generatorOptions',
  'resolveOptions',
];

const isVirtualLoader = ({ loader }: { loader?: unknown }): boolean =>
  loader === platform.pathOf('virtual-loader');

interface Draft {
  readonly type: string;
  readonly loaders: readonly { readonly options?: LoaderUse }[];
}

/**
 * webpack 5.114 knows CSS, HTML and WebAssembly by default, but takes such a module for a script as
 * soon as it has a loader. That is wrong for a loader that is meant for modules of any kind.
 */
export function keepBuiltInTypes(compiler: WebpackCompiler): void {
  const { experiments = {} } = compiler.options as { experiments?: object };
  const isForAnyKind = (loader: { loader?: unknown; options?: unknown }): boolean =>
    isVirtualLoader(loader) || Boolean((loader.options as LoaderUse | undefined)?.isForAnyKind);
  // Any tap on this hook turns off one of webpack's caches.
  const isNeeded = [...useItems(compiler.options.module.rules)].some(({ item }) =>
    isForAnyKind(item),
  );
  if (!isNeeded || !Object.values(experiments).includes('auto')) return;
  compiler.hooks.normalModuleFactory.tap('ploadin', ({ hooks }) => {
    const { createModule } = hooks as unknown as { createModule: Hook<[Draft]> };
    const typed = new WeakMap<Draft, object>();
    createModule.tap({ name: 'ploadin', stage: FIRST }, (draft) => {
      const { loaders, type } = draft;
      if (loaders.length === 0 || type.startsWith('javascript')) return;
      if (!loaders.every(isForAnyKind)) return;
      typed.set(draft, Object.fromEntries(TYPE_FIELDS.map((it) => [it, Reflect.get(draft, it)])));
    });
    createModule.tap(
      { name: 'ploadin', stage: LAST },
      (draft) => void Object.assign(draft, typed.get(draft)),
    );
  });
}
