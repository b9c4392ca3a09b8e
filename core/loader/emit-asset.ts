import { parse } from 'node:path';
import { contentFrom } from '../bundler/asset-content';
import { assetNameOf, encodedPath, insideOutput, withContentHash } from '../bundler/asset-names';
import type { NativeContext } from '../bundler/native';
import { problem } from '../helpers/errors';
import { isRerun } from './side-modules';
import { scriptRequest, type RequestSyntax } from './side-requests';

/** `context.emitAsset`. The name is filled in here, since no bundler does that for `emitFile`. */
export function emitAsset(
  context: NativeContext,
  { plugin, ...syntax }: RequestSyntax & { readonly plugin: string },
  template: unknown,
  given: unknown,
): string {
  const method = 'emitAsset()';
  const pattern = insideOutput(plugin, template, method);
  const content = Buffer.from(contentFrom(plugin, pattern, given));
  const { name: hashed, hashes } = withContentHash(pattern, content);
  const [unknown] = /\[(?!name\]|ext\])\w+(:\d+)?\]/.exec(hashed) ?? [];
  if (unknown) {
    throw problem(
      plugin,
      `${method} cannot fill in ${unknown}. Use [name], [ext] or [contenthash].`,
    );
  }
  const parts = parse(context.resourcePath);
  // After the hash, so that a file's own name is never taken for a placeholder.
  const name = hashed.replace(/\[(name|ext)\]/g, (_, part: 'name' | 'ext') =>
    parts[part].replace(/[#?]/g, '_'),
  );
  const info = { minimized: true, ...(hashes.length > 0 && { immutable: true }) };
  if (!isRerun(context)) context.emitFile(assetNameOf(name), content, undefined, info);
  const script = `export default __webpack_public_path__ + ${JSON.stringify(encodedPath(name))};`;
  // This name sets the module's type, and keeps the project's rules away from it.
  return `asset-url.webpack[javascript/auto]!=!${scriptRequest(context, syntax, script)}`;
}
