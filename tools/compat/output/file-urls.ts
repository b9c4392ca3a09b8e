/** `import.meta.ROLLUP_FILE_URL_…` in the code that a hook returns. */
import { plainError, show, withUnsupported } from '../errors';
import type { PluginContainer } from '../plugins/container';
import type { Effects } from '../plugins/effects';
import { formatOf } from './options';

const FILE_URL = /\bimport\.meta\.ROLLUP_FILE_URL_(OBJ_)?([\w$]+)/g;

/** A file's name, as a module's code has it. */
export function inUrl(name: string): string {
  return name.split('/').map(encodeURIComponent).join('/');
}

export function withFileUrls(code: string, container: PluginContainer, effects: Effects): string {
  if (!code.includes('ROLLUP_FILE_URL_')) return code;
  const { build, files } = container;
  const { publicPath } = build.compiler.options.output;
  // On Node no page is there to which a URL could be relative.
  const needsBase = build.env.platform === 'node' && !/^(\/|\w+:)/.test(String(publicPath));
  return code.replace(FILE_URL, (_match, isObject: string | undefined, reference: string) => {
    const fileName = files.nameInCode(reference);
    // The name of another hook's file may change while this module is cached.
    if (!effects.files.some((it) => it.reference === reference)) effects.needsEachBuild = true;
    const own = askHooks(container, effects, reference, fileName);
    if (own !== undefined) return `(${own})`;
    const url = `__webpack_public_path__ + ${JSON.stringify(inUrl(fileName))}`;
    const object = `new URL(${url}, __webpack_base_uri__)`;
    return isObject ? `(${object})` : needsBase ? `${object}.href` : `(${url})`;
  });
}

function askHooks(
  container: PluginContainer,
  effects: Effects,
  referenceId: string,
  fileName: string,
): string | undefined {
  const { build, modules } = container;
  const moduleId = effects.place;
  const known = { attributes: modules.attributesOf(moduleId), format: formatOf(build) };
  // The module is in no chunk yet.
  const options = withUnsupported(
    { ...known, fileName, moduleId, referenceId },
    ['chunkId', 'relativePath'],
    (name) => `The option "${name}" of resolveFileUrl`,
  );
  for (const tap of container.tapsOf('resolveFileUrl')) {
    effects.needsEachStart = true;
    const code = container.call(tap, [options]);
    if (code == null) continue;
    if (typeof code === 'string') return code;
    throw plainError(
      `The hook resolveFileUrl of "${tap.wrapped.name}" returned ${show(code)}. Return code or null.`,
    );
  }
  return undefined;
}
