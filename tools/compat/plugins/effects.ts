import type { EmittedFile } from '../output/files';

/** What a call of a hook has done, besides giving a result. It is kept with a module or an import. */
export class Effects {
  readonly files: EmittedFile[] = [];
  readonly warnings: string[] = [];
  readonly watched: string[] = [];
  /** The call has used something that the persistent cache does not follow. */
  needsEachStart = false;
  /** The call has used something that lasts for one build. */
  needsEachBuild = false;
  /** A plugin may keep `this`. What it does with that after the call belongs to the build. */
  hasEnded = false;

  /** `place` is the id of the module, or names the import. */
  constructor(readonly place: string) {}

  get isEmpty(): boolean {
    return this.files.length + this.warnings.length + this.watched.length === 0;
  }
}
