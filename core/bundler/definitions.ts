import { describe, problem } from '../helpers/errors';
import { isEndless, isPlainObject } from '../helpers/values';

/** Checks what is meant for DefinePlugin, which also takes other primitives, and objects of them. */
export function checkDefinitions(plugin: string, method: string, definitions: object): void {
  for (const [name, code] of Object.entries(definitions)) {
    const remedy = 'Give code as a string, such as JSON.stringify(value).';
    if (isEndless(code)) throw problem(plugin, `${method} got a cycle for "${name}". ${remedy}`);
    if (isPlainObject(code)) checkDefinitions(plugin, method, code);
    else if (
      code === '' ||
      (Object(code) === code && !Array.isArray(code)) ||
      typeof code === 'symbol'
    ) {
      throw problem(plugin, `${method} got ${describe(code)} for "${name}". ${remedy}`);
    }
  }
}
