// React publishes no types for this runtime. These are the parts that the plugin uses.
declare module 'react-server-dom-webpack/server' {
  import type { ReactFormState } from 'react-dom/client';

  export function registerClientReference(stand: unknown, id: string, name: string): unknown;
  export function registerServerReference(action: unknown, id: string, name: string): unknown;
  export function createClientModuleProxy(id: string): unknown;
  export function renderToReadableStream(model: object, components: object): ReadableStream;
  export function decodeReply(body: string | FormData, actions: object): Promise<unknown>;
  export function decodeAction(body: FormData, actions: object): Promise<() => unknown> | null;
  export function decodeFormState(
    result: unknown,
    body: FormData,
    actions: object,
  ): Promise<ReactFormState>;
}

declare module 'react-server-dom-webpack/client' {
  type CallServer = (id: string, args: unknown[]) => Promise<unknown>;

  export function createServerReference(id: string, callServer?: CallServer): unknown;
  export function createFromReadableStream<Model>(
    stream: ReadableStream,
    options: object,
  ): Promise<Model>;
  export function encodeReply(args: unknown[]): Promise<string | FormData>;
}

declare module 'root-component' {
  export default function Root(props: { url: string }): import('react').ReactNode;
}

declare module 'virtual:client-components' {
  const loaders: Map<string, () => Promise<object>>;
  export default loaders;
}

declare module 'virtual:server-actions' {
  const loaders: Map<string, () => Promise<Record<string, unknown>>>;
  export default loaders;
}
