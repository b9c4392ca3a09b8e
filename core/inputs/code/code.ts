/** The code that a plugin runs: the project's files by their content, and packages by their version. */
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { digest } from '../../helpers/digest';
import { packageFolderOf } from '../../helpers/package-of';
import { attempt, ensure, reachable } from '../../helpers/values';
import { isNewerThanProcess, packageNameIn, Packages } from './packages';
import { fileOfImport } from './resolve';
import type { Import, Scan } from './scan';
import type { Scans } from './scans';

/** A file of the project, or a package. */
interface Unit {
  /** How the log names it. */
  readonly label: string;
  readonly version: string;
  /** What it imports. */
  findImported(): (Unit | undefined)[];
  imported?: Unit[];
  readonly scan?: Scan;
  readonly file?: string;
}

export interface CodeSurroundings {
  /** The project's folder. */
  readonly context: string;
  /** Where this library's own files are. */
  readonly ownFolder: string;
  readonly scans: Scans;
  /** Whether a package runs the build, so that what it imports is no plugin's code. */
  runsBuild(name: string): boolean;
}

export interface FollowedCode {
  /** The version of each file and package, by its label. */
  readonly versions: Record<string, string>;
  /** Of all those versions. */
  readonly hash: string;
  /** A file that a computed `require()` has loaded since, and that no version covers. */
  findLateFile(): string | undefined;
}

const SCRIPT = /\.[cm]?[jt]sx?$/;
/** Stands for code that no other process may trust, such as a file that has changed since this one began. */
const THIS_PROCESS = ` ${Math.random()}`;
const { cache: loaded } = createRequire(import.meta.url);

/** Reads each file and each package once, for all instances of a compiler. */
export class Code {
  readonly #units = new Map<string, Unit | undefined>();
  readonly #followed = new Map<string, FollowedCode>();
  readonly #packages = new Packages();

  constructor(private readonly around: CodeSurroundings) {}

  /** These files, and all that they import. */
  follow(files: readonly string[]): FollowedCode {
    return ensure(this.#followed, files.join('\n'), () => this.#follow(files));
  }

  #follow(files: readonly string[]): FollowedCode {
    const units = reachable(
      files.flatMap((file) => this.#unitOf(file) ?? []),
      (unit) => (unit.imported ??= unit.findImported().filter((it) => it !== undefined)),
    );
    const versions: Record<string, string> = {};
    for (const { label, version } of units) versions[label] = `${versions[label] ?? ''} ${version}`;
    const computing = [...units].filter((it) => it.scan?.imports.some((one) => one.isComputed));
    const isLate = (file: string): boolean => {
      const unit = this.#unitOf(file);
      return unit !== undefined && !units.has(unit);
    };
    return {
      versions,
      hash: digest(JSON.stringify(versions)),
      findLateFile: () => computing.flatMap(childrenOf).find(isLate),
    };
  }

  /** Of the files that have made an instance. The tools that run a configuration are left out. */
  makersAmong(stack: readonly string[]): string[] {
    const foreign = stack.filter((file) => !file.startsWith(this.around.ownFolder));
    // An instance that is made in another plugin's `apply` is not made by what has started the bundler.
    const end = foreign.findIndex((file) => this.#runsBuild(file));
    const files = end < 0 ? foreign : foreign.slice(0, end);
    const first = files.findIndex((file) => !this.isInPackage(file));
    return files.filter((file, index) => first < 0 || index < first || !this.isInPackage(file));
  }

  /** The project itself may lie in a package. */
  isInPackage(file: string): boolean {
    const folder = packageFolderOf(file);
    return folder !== undefined && !(this.around.context + sep).startsWith(folder + sep);
  }

  /** Whether a file binds this name to something that it imports. */
  isImportedIn(file: string, name: string): boolean {
    return this.#unitOf(file)?.scan?.names.includes(name) ?? false;
  }

  #runsBuild(file: string): boolean {
    const found = this.isInPackage(file) ? this.#packages.read(packageFolderOf(file)!) : undefined;
    return found !== undefined && found.name !== 'ploadin' && this.around.runsBuild(found.name);
  }

  #unitOf(file: string): Unit | undefined {
    if (file.startsWith(this.around.ownFolder)) return undefined;
    const asPackage = this.isInPackage(file) ? this.#packageIn(packageFolderOf(file)!) : undefined;
    return asPackage ?? ensure(this.#units, file, () => this.#fileUnit(file));
  }

  /** A package that has no version, or that is linked from the project, counts by its files. */
  #packageIn(folder: string): Unit | undefined {
    return ensure(this.#units, folder, () => {
      const found = this.#packages.read(folder);
      const isEnd = found && this.around.runsBuild(found.name);
      if (!found || !(isEnd || this.isInPackage(found.manifest))) return undefined;
      const ofProject = (request: string): Unit | undefined =>
        this.#target({ request, isComputed: false, isRequire: true }, found.manifest);
      const findImported = () =>
        isEnd
          ? []
          : this.#packages
              .neededBy(found)
              .map(([name, at]) => this.#packageIn(at) ?? ofProject(name));
      const version = found.version + (found.isNew ? THIS_PROCESS : '');
      return { label: `the package ${found.name}`, version, findImported };
    });
  }

  #fileUnit(file: string): Unit | undefined {
    // Node could not have loaded what cannot be read. A host may name a file that it never writes.
    const bytes = attempt(() => readFileSync(file));
    if (!bytes) return undefined;
    const hash = digest(bytes);
    const { scans } = this.around;
    const isScript = SCRIPT.test(file);
    const found = isScript ? attempt(() => scans.of(hash, bytes, file.endsWith('x'))) : undefined;
    const path = relative(this.around.context, file).replaceAll(sep, '/');
    const unit: Unit = {
      // The way to a file outside the project changes when the project is moved.
      label: `the file ${file.startsWith(this.around.context + sep) ? path : basename(file)}`,
      // The imports of a script that cannot be scanned are not known.
      version: (isScript && !found) || isNewerThanProcess(file) ? hash + THIS_PROCESS : hash,
      file,
      scan: found,
      findImported: () =>
        (found?.imports ?? []).flatMap((it) =>
          it.isComputed
            ? candidatesFor(it, unit).map((one) => this.#unitOf(one))
            : this.#target(it, file),
        ),
    };
    return unit;
  }

  #target(found: Import, importer: string): Unit | undefined {
    if (isBuiltin(found.request)) return undefined;
    const name = packageNameIn(found.request);
    const folder = name && this.#packages.find(name, importer);
    const asPackage = folder ? this.#packageIn(folder) : undefined;
    if (asPackage || (name && this.around.runsBuild(name))) return asPackage;
    const file = fileOfImport(found, importer);
    return file === undefined ? undefined : this.#unitOf(file);
  }
}

/** What Node has seen a CommonJS file require. */
function childrenOf({ file }: Unit): string[] {
  return loaded[file!]?.children?.flatMap(({ filename }) => filename ?? []) ?? [];
}

/** What a computed request may have led to so far, and the scripts that its start allows. */
function candidatesFor({ request }: Import, importer: Unit): string[] {
  const children = childrenOf(importer);
  if (!/^\.\.?\//.test(request)) return children;
  const start = resolve(dirname(importer.file!), `${request}*`).slice(0, -1);
  const folder = dirname(`${start}*`);
  const scripts = (attempt(() => readdirSync(folder)) ?? [])
    .sort()
    .map((name) => join(folder, name))
    .filter((file) => file.startsWith(start) && SCRIPT.test(file));
  return [...children, ...scripts];
}
