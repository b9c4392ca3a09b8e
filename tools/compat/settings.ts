import { plainError, show } from './errors';
import type { CompatSettings } from './types';

type Expectation = [isValid: (value: unknown) => boolean, wanted: string];

const FILTER_PARTS = { transform: ['id', 'code'], load: ['id'], resolveId: ['id'] };
const FRAMEWORKS = ['webpack', 'rspack', 'rollup', 'vite'];

const hasOnly = (value: unknown, keys: readonly string[] = []): value is object =>
  Object.prototype.toString.call(value) === '[object Object]' &&
  Object.keys(value as object).every((key) => keys.includes(key));

const EXPECTED: Record<keyof CompatSettings, Expectation> = {
  filter: [
    (value) =>
      hasOnly(value, Object.keys(FILTER_PARTS)) &&
      Object.entries(value).every(
        ([hook, it]) => !it || hasOnly(it, Reflect.get(FILTER_PARTS, hook)),
      ),
    'an object such as { transform: { id, code }, load: { id }, resolveId: { id } }',
  ],
  stateful: [(value) => typeof value === 'boolean', 'true or false'],
  key: [(value) => typeof value === 'string', 'a text'],
  framework: [(value) => FRAMEWORKS.includes(value as string), `one of ${FRAMEWORKS.join(', ')}`],
};

/** `caller` is the function that got the settings. */
export function checkSettings(caller: string, settings: unknown = {}): CompatSettings {
  const names = Object.keys(EXPECTED);
  if (!hasOnly(settings, names)) {
    throw plainError(
      `[${caller}] The settings are ${show(settings)}. Give an object with some of ${names.join(', ')}. The plugin's own options go before it.`,
    );
  }
  for (const [name, value] of Object.entries(settings)) {
    const [isValid, wanted] = EXPECTED[name as keyof CompatSettings];
    if (value !== undefined && !isValid(value))
      throw plainError(`[${caller}] The setting "${name}" is ${show(value)}. Give ${wanted}.`);
  }
  return settings;
}
