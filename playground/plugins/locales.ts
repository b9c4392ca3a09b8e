import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { legacyHookDecode } from '@exodus/bytes/encoding-lite.js';

export type Locales = Map<string, Map<string, string>>;

/** The translations in `<locale>.json` and `<locale>/*.json`. Nested keys are joined with dots. */
export function readLocales(folder: string): Locales {
  const locales: Locales = new Map();
  for (const file of readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort()) {
    const steps = file.split(/[\\/]/);
    // Such as the `._de.json` that macOS leaves on other file systems.
    if (!/\.json$/i.test(file) || steps.some((step) => step.startsWith('.'))) continue;
    const locale = file.replace(/[\\/].*|\.json$/i, '');
    locales.set(
      locale,
      new Map([...(locales.get(locale) ?? []), ...readLocale(join(folder, file))]),
    );
  }
  return locales;
}

function readLocale(path: string): [string, string][] {
  try {
    const text = legacyHookDecode(readFileSync(path), 'utf-8');
    if (text.includes('\0') || text.includes('\ufffd')) throw new Error('It is not in UTF-8');
    // An accent may be saved as a character of its own.
    return flatten(JSON.parse(text.normalize()), []);
  } catch (cause) {
    const remedy = 'Save it as a JSON object of strings, in UTF-8.';
    const message = cause instanceof Error ? cause.message : cause;
    throw new Error(`${path} is broken: ${message}. ${remedy}`, { cause });
  }
}

function flatten(value: unknown, keys: string[]): [string, string][] {
  if (typeof value === 'string' && keys.length > 0) return [[keys.join('.'), value]];
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new Error(
      keys.length > 0 ? `The value of "${keys.join('.')}" is not text` : 'It is no object',
    );
  }
  return Object.entries(value).flatMap(([key, inner]) => flatten(inner, [...keys, key]));
}
