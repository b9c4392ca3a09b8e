import { isAbsolute, relative } from 'node:path';
import type { NativeClasses } from '../bundler/native';
import { describe, problem } from '../helpers/errors';
import { refuseUnknownKeys } from '../helpers/suggest';
import type { SourcePosition } from './types';

interface ReportingPlugin {
  readonly name: string;
  readonly classes: NativeClasses;
  readonly compiler: { readonly context: string };
}

/** A warning or an error for a build, which the bundler shows with its position. */
export function diagnostic(
  { name, classes, compiler }: ReportingPlugin,
  given: string | Error,
  position?: SourcePosition,
): Error {
  const error = problem(
    name,
    typeof given === 'string' ? given : (given?.message ?? describe(given)),
  );
  if (!position) return error;
  refuseUnknownKeys(name, 'position field', position, ['file', 'line', 'column']);
  const { file, line, column } = position;
  return Object.assign(new classes.WebpackError(error.message), {
    hideStack: true,
    file: file && isAbsolute(file) ? relative(compiler.context, file) : file,
    loc: line === undefined ? undefined : { start: { line, column } },
  });
}
