import fs from 'node:fs';
import { join, parse, relative, resolve, sep } from 'node:path';
import { filesIn } from '../workspace/files';

/** The functions of `node:fs` whose second argument is a path too. */
const TAKES_TWO_PATHS = /^(rename|copyFile|cp|link|symlink)(Sync)?$/;

/** Takes a watcher's output away from the project, where a plugin that lists a folder would see it. */
export class HiddenOutput {
  /** Is `node:fs`, with each path led into a folder of its own. */
  readonly fileSystem = this.#redirect(fs);
  readonly #folder: string;

  constructor(temporary: string) {
    this.#folder = fs.mkdtempSync(join(temporary, 'output-'));
  }

  /** Each file that was written, by the path that it was meant for. */
  read(): [string, Buffer][] {
    return filesIn(this.#folder, []).map((file) => {
      const [root, ...rest] = relative(this.#folder, file).split(sep);
      return [join(decodeURIComponent(root!), ...rest), fs.readFileSync(file)];
    });
  }

  #redirect<Functions extends object>(functions: Functions): Functions {
    const place = (given: unknown): unknown => {
      if (typeof given !== 'string') return given;
      const { root } = parse(resolve(given));
      return join(this.#folder, encodeURIComponent(root), relative(root, given));
    };
    const members = Object.entries(functions).map(([name, member]: [string, unknown]) => {
      if (name === 'promises') return [name, this.#redirect(fs.promises)];
      if (typeof member !== 'function' || /^[A-Z]/.test(name)) return [name, member];
      const paths = TAKES_TWO_PATHS.test(name) ? 2 : 1;
      return [
        name,
        (...args: unknown[]) => member(...args.map((it, at) => (at < paths ? place(it) : it))),
      ];
    });
    return Object.fromEntries(members) as Functions;
  }
}
