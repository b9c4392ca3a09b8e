import { isUtf8 } from 'node:buffer';
import { constants, copyFileSync, existsSync, lstatSync, mkdirSync, readdirSync } from 'node:fs';
import { readFileSync, realpathSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { ProjectFiles } from '../../testing/checks/project-files';
import { isWithin } from '../../testing/workspace/files';
import {
  isPlugAndPlay,
  staysInProject,
  temporaryFolder,
  upwardsFrom,
} from '../../testing/workspace/temporary';
import { Workspace } from '../../testing/workspace/workspace';
import { mirrored, realPathOf, relocate, type Mirror } from './mirror';
import { link, linkPackages, linkRepository } from './packages';

const MOST_TEXT_BYTES = 1_000_000;
const LEFT_OUT = /^(node_modules|\.(git|hg|yarn|pnp\..*|ploadin-.*|cache|next|turbo|docusaurus))$/;
/** What tools look for in the folders above a project. */
const INHERITED =
  /^(package\.json|[jt]sconfig.*\.json|\.?browserslist.*|\.(babel|swc|postcss|eslint|stylelint)rc.*|(babel|postcss|tailwind|eslint)\.config\..*)$/;
/** Such as `'../shared/a.js'`, or `'..', 'shared'`. */
const RELATIVE_PATH = /(['"`])\.\.?(?:\/[^'"`\n]*)?\1(?:\s*,\s*(['"])[\w./@-]+\2)*/g;

export interface Copy {
  readonly project: ProjectFiles;
  readonly mirror: Mirror;
}

/** Copies a project, with what it names in the folders beside it. */
export function copyProject(folder: string, configFiles: readonly string[]): Copy {
  const home = temporaryFolder();
  const copier = new Copier(folder, join(home, 'copy'));
  const { mirror } = copier;
  const workspace = new Workspace(mirrored(mirror, folder), home);
  copier.copy(configFiles, workspace.nextPastTime());
  return {
    mirror,
    project: new ProjectFiles(workspace, (path) => copier.contentOf(path), mirror.root),
  };
}

class Copier {
  readonly mirror: Mirror;
  /** Nothing outside this is copied for being named in a file. */
  readonly #bound: string;
  /** The originals of the files, by their place in the copy. */
  readonly #files = new Map<string, string>();
  readonly #folders = new Set<string>();
  readonly #links: string[] = [];
  readonly #wanted = new Set<string>();
  #time = 0;

  constructor(
    private readonly folder: string,
    root: string,
  ) {
    const repository = upwardsFrom(folder).find(isRepository);
    this.#bound = repository ?? dirname(folder);
    const own = repository ?? folder;
    const { PWD = folder } = process.env;
    const alias =
      PWD !== folder && realPathOf(PWD) === folder ? [{ written: PWD, real: folder }] : [];
    this.mirror = { root, originals: [{ written: own, real: own }, ...alias] };
  }

  copy(configFiles: readonly string[], time: number): void {
    this.#time = time;
    for (const path of [this.folder, ...configFiles]) this.#wanted.add(path);
    for (const path of this.#wanted) {
      this.#copy(path);
      for (const above of upwardsFrom(dirname(path))) this.#inherit(above);
    }
    const placeOf = (real: string): string =>
      this.#folders.has(real) || this.#files.has(this.#mirrored(real))
        ? this.#mirrored(real)
        : real;
    for (const path of this.#links) link(placeOf(realpathSync(path)), this.#mirrored(path));
    for (const folder of new Set([...this.#folders, ...[...this.#wanted].flatMap(upwardsFrom)])) {
      const [packages, git] = [join(folder, 'node_modules'), join(folder, '.git')];
      if (existsSync(packages) && !staysInProject())
        linkPackages(packages, this.#mirrored(packages), placeOf);
      if (existsSync(git)) linkRepository(git, this.#mirrored(git));
    }
    // A folder that appears would invalidate cached look-ups.
    if (!isPlugAndPlay)
      mkdirSync(this.#mirrored(join(this.folder, 'node_modules/.cache')), { recursive: true });
  }

  /** What a path in the copy held at the start. */
  contentOf(path: string): Buffer | null {
    const original = this.#files.get(path);
    if (original === undefined) return null;
    const bytes = readFileSync(original);
    return isText(bytes) ? Buffer.from(relocate(this.mirror, bytes.toString())) : bytes;
  }

  #copy(path: string): void {
    const target = this.#mirrored(path);
    if (this.#folders.has(path) || this.#files.has(target)) return;
    const stats = lstatSync(path);
    if (stats.isFile()) return this.#copyFile(path, target, stats.size, stats.mode);
    if (stats.isSymbolicLink() && existsSync(path) && !this.#links.includes(path)) {
      this.#links.push(path);
      this.#want(realpathSync(path));
    }
    // The temporary folder may lie in the project.
    if (!stats.isDirectory() || path === dirname(this.mirror.root)) return;
    this.#folders.add(path);
    mkdirSync(target, { recursive: true });
    for (const name of namesIn(path)) if (!LEFT_OUT.test(name)) this.#copy(join(path, name));
  }

  #copyFile(path: string, target: string, size: number, mode: number): void {
    if (!this.#folders.has(dirname(path))) mkdirSync(dirname(target), { recursive: true });
    try {
      const bytes = size <= MOST_TEXT_BYTES && readFileSync(path);
      if (!bytes) copyFileSync(path, target, constants.COPYFILE_FICLONE);
      else
        writeFileSync(target, isText(bytes) ? this.#follow(path, String(bytes)) : bytes, {
          mode: mode | 0o200,
        });
    } catch (error) {
      // No build can read it either.
      if ((error as NodeJS.ErrnoException).code === 'EACCES') return;
      throw error;
    }
    utimesSync(target, this.#time, this.#time);
    this.#files.set(target, path);
  }

  /** Asks for what a file names, and gives its text for the copy. */
  #follow(path: string, text: string): string {
    for (const [written] of text.matchAll(RELATIVE_PATH)) {
      const parts = written.replace(/(\$\{|\*).*/s, '').split(',');
      this.#want(resolve(dirname(path), ...parts.map((it) => it.replace(/^\s*.|['"`]$/g, ''))));
    }
    return relocate(this.mirror, text, (named) => this.#want(resolve(named)));
  }

  /** Asks for the package that a path lies in, or else for the entry beside the project's. */
  #want(path: string): void {
    if (isWithin(this.folder, path) || isWithin(path, this.folder) || !isWithin(this.#bound, path))
      return;
    const way = upwardsFrom(path).filter((it) => !isWithin(it, this.folder));
    if (way.some((it) => LEFT_OUT.test(it.slice(dirname(it).length + 1)))) return;
    const unit = way.find((it) => existsSync(join(it, 'package.json'))) ?? way.at(-1)!;
    // An import may leave out the extension.
    const beside = namesIn(dirname(unit)).map((name) => join(dirname(unit), name));
    for (const it of beside) if (it === unit || it.startsWith(`${unit}.`)) this.#wanted.add(it);
  }

  #inherit(folder: string): void {
    for (const name of namesIn(folder).filter((it) => INHERITED.test(it))) {
      if (statSync(join(folder, name), { throwIfNoEntry: false })?.isFile())
        this.#copy(join(folder, name));
    }
  }

  #mirrored(path: string): string {
    return mirrored(this.mirror, path);
  }
}

function isRepository(folder: string): boolean {
  if (['.git', 'pnpm-workspace.yaml'].some((name) => existsSync(join(folder, name)))) return true;
  const manifest = join(folder, 'package.json');
  return existsSync(manifest) && readFileSync(manifest, 'utf8').includes('"workspaces"');
}

function isText(bytes: Buffer): boolean {
  return bytes.length <= MOST_TEXT_BYTES && isUtf8(bytes);
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
