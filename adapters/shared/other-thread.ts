import type { NativeContext } from '../../core/bundler/native';
import type { ThreadBound } from '../../core/compiler/adapter';
import { problem } from '../../core/helpers/errors';

const DETAILS: Record<ThreadBound, string> = {
  rule:
    "The plugin's loader runs in another thread here, but the plugin exists only on the main thread. " +
    'Give its rule enforce: "post", or turn the threads off, as with "parallel: false" in Vue CLI.',
  asLoader:
    'asLoader runs in another thread here, but its instance exists only on the main thread. Move it ' +
    'before "thread-loader" in "use", or to a rule without "parallel" or "threads". To use threads, ' +
    'see build.rule({ worker }).',
  virtual:
    'A virtual module is loaded in another thread here, but its callback exists only on the main ' +
    'thread. Exclude /^virtual:/ from the rule that has the threads, or turn the threads off.',
};

/** The error is emitted, because one that is thrown in another thread does not always arrive whole. */
export function reportOtherThread(context: NativeContext, plugin: string, what: ThreadBound): void {
  context.emitError(problem(plugin, DETAILS[what]));
}
