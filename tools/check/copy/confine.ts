import { isAbsolute } from 'node:path';
import type { Config } from '../../testing/bundlers/types';
import { staysInProject } from '../../testing/workspace/temporary';
import { confined, realPathOf, relocate, unmirrored, type Mirror } from './mirror';

const DEEPEST = 8;
const RECORDS = ['recordsPath', 'recordsOutputPath'];

/** Makes a configuration read and write the copy, however it came by its paths. Changes it. */
export function confine(config: Config, mirror: Mirror): void {
  rewriteStrings(config, (text) => relocate(mirror, text));
  // The bundler follows links, and then matches a rule against the path that a package really has.
  if ((config.resolve as { symlinks?: boolean } | undefined)?.symlinks !== false) {
    rewriteStrings(config.module, (text) => realPlaceOfPackages(mirror, text));
  }
  const places = [[config.output, 'path'], ...RECORDS.map((key) => [config, key])];
  for (const [holder, key] of places as [Config | undefined, string][]) {
    const path = holder?.[key];
    if (typeof path === 'string' && isAbsolute(path)) holder![key] = confined(mirror, path);
  }
}

function realPlaceOfPackages(mirror: Mirror, text: string): string {
  if (!text.startsWith(mirror.root)) return text;
  if (/node_modules[\\/]?$/.test(text)) return unmirrored(mirror, text);
  if (!/node_modules[\\/][^.]/.test(text)) return text;
  return realPathOf(staysInProject() ? unmirrored(mirror, text) : text);
}

/** Also in the fields of plugins, which is where they keep their options. */
function rewriteStrings(
  value: unknown,
  rewrite: (text: string) => string,
  depth = 0,
  seen = new Set<unknown>(),
): void {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return;
  if (depth > DEEPEST || seen.has(value)) return;
  seen.add(value);
  for (const [key, field] of Object.entries(Object.getOwnPropertyDescriptors(value))) {
    if (typeof field.value !== 'string') rewriteStrings(field.value, rewrite, depth + 1, seen);
    else if (rewrite(field.value) !== field.value) Reflect.set(value, key, rewrite(field.value));
  }
}
