/** One thing that code has read. */
export interface Access {
  /** A `program` is a file that was loaded as code. */
  readonly kind: 'file' | 'folder' | 'variable' | 'program';
  /** The absolute path, or the variable's name. */
  readonly target: string;
  /** The file whose code has read it. */
  readonly caller: string;
  /** The file that the bundler or Node called, and that has led to the read. */
  readonly reader: string;
  readonly isInLoader: boolean;
  /** Whether the configuration was being loaded. */
  readonly isInConfig?: boolean;
}
