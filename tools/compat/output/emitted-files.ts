import { plainError, show } from '../errors';
import { shortHash } from '../hash';
import type { Effects } from '../plugins/effects';
import { contentOf, hashedName, readEmittedFile, type Content, type EmittedFile } from './files';

/** One file of the output. Several calls of `this.emitFile` may lead to it. */
export interface OutputFile {
  readonly names: string[];
  readonly originalFileNames: string[];
  needsCodeReference: boolean;
  readonly hasHash: boolean;
  readonly chunk: EmittedFile['chunk'];
  readonly source: Content;
}

/** Where the files go once the modules are built. */
export interface Output {
  /** The name of the file that has this name, in any case of its letters. */
  rivalOf(name: string): { name: string; isChunk: boolean } | undefined;
  /** Whether a file may take the place of a chunk. */
  readonly replacesChunks: boolean;
  add(name: string, file: OutputFile): void;
}

/** Names the files that the plugins of one compiler emit, as Rollup would. */
export class EmittedFiles {
  /** Those of this build, by their final names. */
  readonly outputs = new Map<string, OutputFile>();
  /** By the name that a module's code has, the final name of each file that has got another. */
  readonly renamed = new Map<string, string>();
  /** Of all builds, since a plugin may keep the reference to a file of a cached module. */
  readonly #known = new Map<string, { nameInCode: string; isNamed: boolean; hasSource: boolean }>();
  readonly #sources = new Map<string, Content>();
  readonly #names = new Map<string, string>();
  readonly #byContent = new Map<string, string>();
  readonly #counts = new Map<string, number>();
  #waiting: EmittedFile[] = [];
  #output: Output | undefined;
  #isWritten = false;

  constructor(
    private readonly projectFolder: string,
    private readonly warn: (text: string) => void,
  ) {}

  beginBuild(): void {
    const tables = [this.outputs, this.renamed, this.#sources, this.#names, this.#byContent];
    for (const table of [...tables, this.#counts]) table.clear();
    this.#waiting = [];
    this.#isWritten = false;
  }

  endBuild(): void {
    this.#isWritten = true;
  }

  /** The file goes to the effects of a module or of an import if there are any, and else to this build. */
  emit(given: unknown, plugin: string, effects: Effects | undefined): EmittedFile {
    if (this.#isWritten)
      throw plainError(
        'this.emitFile() was called after the files were written. Call it in generateBundle.',
      );
    const fields = readEmittedFile(given);
    const position = effects?.files.length ?? this.#counts.get(plugin) ?? 0;
    const place = [effects?.place.replaceAll(this.projectFolder, '') ?? '', position] as const;
    const identity = JSON.stringify([plugin, place, fields.fileName, fields.name]);
    const file = { ...fields, plugin, place, reference: `file${shortHash(identity, 16)}` };
    this.#describe(file);
    if (effects) effects.files.push(file);
    else {
      this.#counts.set(plugin, position + 1);
      this.add([file]);
    }
    return file;
  }

  add(files: readonly EmittedFile[]): void {
    for (const file of files) if (!this.#known.has(file.reference)) this.#describe(file);
    this.#waiting.push(...files);
    this.#place();
  }

  setSource(reference: string, source: unknown): void {
    if (this.#find(reference).hasSource || this.#sources.has(reference))
      throw plainError('this.setAssetSource() got a file that has a source. Set it only once.');
    this.#sources.set(reference, contentOf(source));
    this.#place();
  }

  nameOf(reference: string): string {
    const { nameInCode, isNamed } = this.#find(reference);
    const name = this.#names.get(reference) ?? (isNamed ? nameInCode : undefined);
    if (name !== undefined) return name;
    throw plainError(
      'this.getFileName() got a file that has no name yet. Set its source, and ask in renderStart or later.',
    );
  }

  /** The name that a module has for a file. `renamed` corrects it. */
  nameInCode(reference: string): string {
    return this.#find(reference).nameInCode;
  }

  /** Files go to `output` for as long as `work` runs. */
  async placeIn(output: Output, work?: () => Promise<unknown>): Promise<void> {
    this.#output = output;
    try {
      this.#place();
      await work?.();
    } finally {
      this.#output = undefined;
    }
  }

  /** Fails if a file has no source yet. `isNeeded` gets the name that code has for it, and may excuse it. */
  requireSources(isNeeded: (nameInCode: string) => boolean = () => true): void {
    const file = this.#waiting.find((it) => isNeeded(this.nameInCode(it.reference)));
    if (!file) return;
    const name = show(file.fileName ?? file.name ?? 'asset');
    throw plainError(
      `[${file.plugin}] this.emitFile() got no source for ${name}. Give "source", or call this.setAssetSource() earlier.`,
    );
  }

  #describe(file: EmittedFile): void {
    const { reference, fileName, source } = file;
    const facts = { isNamed: fileName !== undefined, hasSource: source !== undefined };
    this.#known.set(reference, { nameInCode: ownNameOf(file), ...facts });
  }

  #find(reference: string) {
    const known = this.#known.get(reference);
    if (known) return known;
    throw plainError(
      `${show(reference)} is no file's reference. Pass what this.emitFile() returned.`,
    );
  }

  #place(): void {
    if (!this.#output) return;
    const all = this.#waiting.map((it) => ({
      file: { ...it, source: it.source ?? this.#sources.get(it.reference) },
      nameInCode: ownNameOf(it),
    }));
    const ready = all.filter(({ file }) => file.source !== undefined);
    this.#waiting = this.#waiting.filter((_, index) => all[index]!.file.source === undefined);
    // Files with the same content become one, which gets the shortest of their names.
    const keyOf = ({ file }: (typeof all)[number]): string =>
      file.fileName ? '' : (file.name ?? 'asset');
    ready.sort((a, b) => byLength(keyOf(a), keyOf(b)));
    for (const { file, nameInCode } of ready) {
      if (this.#names.has(file.reference)) continue;
      const name = file.fileName ?? this.#nameByContent(file);
      this.#names.set(file.reference, name);
      if (name !== nameInCode) this.renamed.set(nameInCode, name);
      this.#addOutput(this.#output, name, file);
    }
  }

  #nameByContent({ name, source }: EmittedFile): string {
    const hash = shortHash(source!, 64);
    if (!this.#byContent.has(hash)) this.#byContent.set(hash, hashedName(name, hash.slice(0, 8)));
    return this.#byContent.get(hash)!;
  }

  #addOutput(output: Output, name: string, file: EmittedFile): void {
    const rival = output.rivalOf(name);
    const conflict = `[${file.plugin}] this.emitFile() got the name ${show(name)}, which another file has.`;
    if (rival?.isChunk && !output.replacesChunks)
      throw plainError(`${conflict} That is a chunk of the bundler. Give another "fileName".`);
    const isAdded = rival?.name !== name || rival.isChunk || file.chunk !== undefined;
    if (rival && file.fileName) {
      let outcome = isAdded ? 'That file is replaced' : 'The first file is kept';
      if (rival.name !== name) outcome = 'They differ only in case';
      this.warn(`${conflict} ${outcome}. Give another "fileName".`);
    }
    const { needsCodeReference = false, chunk, source } = file;
    const fresh = {
      names: [],
      originalFileNames: [],
      needsCodeReference,
      hasHash: !file.fileName,
      chunk,
      source: source!,
    };
    const kept: OutputFile | undefined = isAdded ? fresh : this.outputs.get(name);
    if (!kept) return;
    kept.needsCodeReference &&= needsCodeReference;
    if (file.name) kept.names.push(file.name);
    if (file.originalFileName) kept.originalFileNames.push(file.originalFileName);
    if (!isAdded) return;
    this.outputs.set(name, kept);
    output.add(name, kept);
  }
}

/** The name that a file would have if it were the only one. With no source, it is a stand-in. */
function ownNameOf({ fileName, name, source, reference }: EmittedFile): string {
  return fileName ?? hashedName(name, shortHash(source ?? reference));
}

function byLength(a: string, b: string): number {
  return a.length - b.length || (a < b ? -1 : Number(a > b));
}
