/** What `this.warn`, `this.info`, `this.debug` and `this.error` get. */
import type { Fields } from './hook';

export type Level = 'warn' | 'info' | 'debug';

export interface Log extends Fields {
  readonly message: string;
}

/** A log is a text, an object with a message, or a function that gives either. */
export function readLog(given: unknown, position?: unknown, code?: string, id?: string): Log {
  const log: unknown = typeof given === 'function' ? given() : given;
  const fields: Fields = typeof log === 'object' ? { ...log } : {};
  const { message = log } = Object(log) as Fields;
  let place = position ?? fields.loc ?? fields.pos;
  if (typeof place === 'number' && code !== undefined) {
    fields.pos = place;
    const lines = code.slice(0, place).split('\n');
    place = { line: lines.length, column: lines.at(-1)!.length };
  }
  if (typeof place === 'object' && place) fields.loc = { file: id, ...place };
  return { ...fields, message: String(message) };
}

/** A plugin's log, with the fields that Rollup gives it. */
export function logOf(plugin: string, level: Level, log: Log): Log {
  const code = level === 'warn' ? 'PLUGIN_WARNING' : 'PLUGIN_LOG';
  return { ...(!!log.code && { pluginCode: log.code }), ...log, code, plugin };
}

export function textOf({ message, loc, frame }: Log): string {
  const { line, column = 0 } = Object(loc) as { line?: number; column?: number };
  return `${message}${line ? ` (${line}:${column})` : ''}${frame ? `\n${String(frame)}` : ''}`;
}
