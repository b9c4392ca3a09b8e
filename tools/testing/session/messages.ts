/** What the kit and a compiler's process say to each other. */
import type { Builds } from './builder';

export interface Start {
  /** The main file of the bundler. */
  readonly bundler: string;
  /** The working directory of the process that asks. */
  readonly origin: string;
}

export interface Call {
  readonly method: keyof Builds;
  readonly argument?: unknown;
}

/** `idle`: the call has not ended, and nothing is left that could end it. */
export type Reply =
  | { readonly kind: 'working' | 'idle' }
  | { readonly kind: 'done'; readonly value: unknown }
  | { readonly kind: 'threw'; readonly message: string; readonly stack?: string };
