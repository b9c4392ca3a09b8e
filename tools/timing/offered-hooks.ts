import type { NativeCompiler } from '../../core/bundler/native';
import { nameOf } from '../../core/helpers/errors';
import { watchHooks } from '../taps/ownership';
import { isPlugin } from '../taps/stand-in';
import { NAME } from './options';

/**
 * Notices the taps on hooks that plugins offer to others, by the usual static methods. A tap there
 * then counts for the plugin that made it, not for the one that calls the hook.
 */
export function watchOfferedHooks(compiler: NativeCompiler): void {
  const classes = (): Set<object> =>
    new Set(compiler.options.plugins.filter(isPlugin).map((it) => it.constructor));
  const watch = (methods: string[], subject: object): void => {
    for (const type of classes()) {
      const offer = methods
        .map((it): unknown => Reflect.get(Object(type), it))
        .find((it) => typeof it === 'function');
      try {
        if (offer) watchHooks(Reflect.apply(offer, type, [subject]), `${nameOf(type)}.`, compiler);
      } catch {
        // A method of that name may be for something else.
      }
    }
  };
  watch(['getCompilerHooks'], compiler);
  compiler.hooks.thisCompilation.tap({ name: NAME, stage: -Infinity }, (compilation) =>
    watch(['getCompilationHooks', 'getHooks'], compilation),
  );
}
