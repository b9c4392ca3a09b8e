/** Something other than a file that some modules are built from: a cache key, or virtual code. */
export interface Input {
  readonly plugin: string;
  /** How messages name it. */
  readonly label: string;
  /** `undefined` while it is not known in this build. */
  readonly value: string | undefined;
  /** Works the value out, if that takes no records. */
  probe?(): Promise<void>;
}

/** A hash of each part of an input, by the name that the log gives that part. */
export type Hashes = Record<string, string>;
