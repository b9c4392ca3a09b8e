import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { escapeRegExp } from '../../../core/helpers/values';
import { isWithin } from '../../testing/workspace/files';

/** Where a project's copy lies. Each path has its place in it, so relative paths stay right. */
export interface Mirror {
  /** Stands for the root of the file system. */
  readonly root: string;
  /** The user's folder, and the other ways to write it, that paths must no longer lead to. */
  readonly originals: readonly { readonly written: string; readonly real: string }[];
}

/** Packages are not copied, and neither is the copy. */
const SHARED = String.raw`[^\s'"\x60]*?[\\/](?:node_modules[\\/]+[^.\\]|\.yarn\b|\.pnp\.|\.ploadin-)`;

export function mirrored({ root }: Mirror, path: string): string {
  return join(root, path.replace(/^(\w):/, '$1'));
}

/** The ways to write a path in a file: on Windows also with slashes, or as in a string literal. */
const SPELLINGS = (sep === '/' ? [sep] : [sep, '/', sep + sep]).map(
  (separator) => (path: string) => path.replaceAll(sep, separator),
);
const FLAGS = sep === '/' ? 'g' : 'gi';
const folded = (text: string): string => (sep === '/' ? text : text.toLowerCase());

/** Text in which each path into the user's folder leads to the copy. `onPath` is told of each. */
export function relocate(mirror: Mirror, text: string, onPath?: (path: string) => void): string {
  const start = String.raw`(?<=^|[\s'"\x60=:(,!]|file://|file:///(?=\w:))`;
  let current = text;
  for (const { written, real } of mirror.originals) {
    for (const spell of SPELLINGS) {
      if (!folded(current).includes(folded(spell(written)))) continue;
      const folder = escapeRegExp(spell(written));
      const pattern = String.raw`${start}${folder}(?![\w.-])(?!${SHARED})([^\s'"\x60]*)`;
      current = current.replace(new RegExp(pattern, FLAGS), (_path, rest: string) => {
        onPath?.(real + rest);
        return spell(mirrored(mirror, real)) + rest;
      });
    }
  }
  return current;
}

/** Text in which each path into the copy is the one that it stands for. */
export function unmirrored({ root }: Mirror, text: string): string {
  if (sep === '/') return text.replaceAll(root, '');
  return SPELLINGS.reduce(
    (current, spell) =>
      current.replace(new RegExp(`${escapeRegExp(spell(root + sep))}(\\w)\\b`, FLAGS), '$1:'),
    text,
  );
}

/** The path, or its place in the copy if writing to it would change something outside. */
export function confined(mirror: Mirror, path: string): string {
  const real = realPathOf(path);
  return isWithin(mirror.root, real) ? path : mirrored(mirror, real);
}

/** Also of a path that does not exist yet. */
export function realPathOf(path: string): string {
  if (existsSync(path) || dirname(path) === path) return realpathSync(path);
  return join(realPathOf(dirname(path)), basename(path));
}
