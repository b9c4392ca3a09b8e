import type { Edit, Files } from '../types';

const MOST_FILES = 4;
const CODE = /\.(?:[cm]?[jt]sx?|css|scss|less)$/;
const IMPORTS = /\b(?:import|require)\b/;

/**
 * Edits that suit any project. Emptying a file drops its findings and all that it imports;
 * restoring it with a line in front brings them back at other positions.
 */
export function inventEdits(files: Files): Edit[] {
  const code = Object.entries(files)
    .filter(([name]) => CODE.test(name) && !name.includes('node_modules/'))
    .map(([name, content]) => ({ name, text: Buffer.from(content).toString() }));
  const importers = code.filter(({ text }) => IMPORTS.test(text)).slice(0, MOST_FILES / 2);
  const leaves = code.filter((file) => !importers.includes(file));
  return [...importers, ...leaves]
    .slice(0, MOST_FILES)
    .flatMap(({ name, text }) => [{ [name]: '' }, { [name]: text.replace(/^(#!.*\n)?/, '$1\n') }]);
}

/** The edit that takes a project back to `files` after `edits`. */
export function undo(files: Files, edits: readonly Edit[]): Edit {
  const names = edits.flatMap((edit) => Object.keys(edit));
  return Object.fromEntries(names.map((name) => [name, files[name] ?? null]));
}
