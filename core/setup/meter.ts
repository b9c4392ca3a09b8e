/** Lets the timing entry measure callbacks that no hook calls directly, without loading it. */
import type { NativeCompiler } from '../bundler/native';

/** Returns the callback to use in place of one, so that its time counts under `label`. */
export type Meter = <Callback extends (...args: never[]) => unknown>(
  label: string,
  callback: Callback,
) => Callback;

const METER = Symbol.for('ploadin.meter');
type Metered = { [METER]?: () => Meter };

/** The meter for the plugin that is being applied. */
export function meterOf(compiler: NativeCompiler): Meter {
  return (compiler as Metered)[METER]?.() ?? ((_label, callback) => callback);
}

export function provideMeter(compiler: NativeCompiler, forCurrentPlugin: () => Meter): void {
  Object.defineProperty(compiler, METER, { value: forCurrentPlugin, configurable: true });
}
