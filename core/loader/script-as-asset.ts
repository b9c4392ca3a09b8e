import { basename } from 'node:path';
import type { NativeContext } from '../bundler/native';
import { problem } from '../helpers/errors';

const MEDIA =
  /\.(a?png|jpe?g|gif|webp|avif|ico|bmp|tiff?|svg|woff2?|[ot]tf|eot|mp[34]|webm|ogg|wav|pdf)$/i;
const SCRIPT = /^\s*(export\s|import\s|module\.exports\b|(const|let|var)\s)/;

/** A project's rule for images also holds for one that a loader has made a script of. */
export function warnOfScriptAsAsset(
  native: NativeContext,
  plugin: string,
  output: string | Buffer,
): void {
  // Cheapest first: a module's type costs a trip out of JavaScript.
  if (!MEDIA.test(native.resourcePath) || !SCRIPT.test(output.slice(0, 100).toString())) return;
  const { type } = native._module;
  // A later loader may take the script.
  if (!type.startsWith('asset') || type === 'asset/source' || native.loaderIndex > 0) return;
  const detail =
    `The loader made a script of ${basename(native.resourcePath)}, but the module's type is ` +
    `"${type}", so the bundler writes the script in place of that file. Give the rule type: "javascript/auto".`;
  native.emitWarning(problem(plugin, detail));
}
