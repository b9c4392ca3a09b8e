// What the server and the browser agree on.
import type { ReactNode } from 'react';
import type { ReactFormState } from 'react-dom/client';

export const PAYLOAD_TYPE = 'text/x-component';
/** Names the action that a request calls. */
export const ACTION_HEADER = 'x-action';

/** What the server components have rendered, with the outcome of an action. */
export interface Payload {
  readonly root: ReactNode;
  readonly result?: Promise<unknown>;
  readonly formState?: ReactFormState;
}

/** How one compiler's output loads a module. `chunks` has the id and the script of each chunk in turn. */
export interface Loadable {
  readonly id: string | number;
  readonly async: boolean;
  readonly chunks: (string | number)[];
  readonly urls: string[];
  readonly exports: string[];
}

/** The content of `components.json`, which each compiler writes. */
export interface Manifest {
  readonly entry: string[];
  readonly components: Record<string, Loadable>;
  readonly actions: Record<string, Loadable>;
}
