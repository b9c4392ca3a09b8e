// What "server-components" is in the client's entry.
import { createElement, startTransition, useState, type ReactNode } from 'react';
import { hydrateRoot } from 'react-dom/client';
import * as flight from 'react-server-dom-webpack/client';
import clientComponents from 'virtual:client-components';
import { ACTION_HEADER, PAYLOAD_TYPE, type Payload } from './protocol.ts';

let show: ((root: ReactNode) => void) | undefined;
let requests = 0;

/** Stands for an action. */
export function reference(id: string, name: string): unknown {
  return flight.createServerReference(`${id}#${name}`, callServer);
}

async function callServer(action: string, args: unknown[]): Promise<unknown> {
  const body = await flight.encodeReply(args);
  return (await update({ method: 'POST', body }, { [ACTION_HEADER]: action })).result;
}

/** Shows what the server renders now. Client components keep their state. */
async function update(init?: RequestInit, headers?: object): Promise<Payload> {
  const request = ++requests;
  const response = await fetch(location.href, {
    ...init,
    headers: { ...headers, accept: PAYLOAD_TYPE },
  });
  if (!response.ok) throw new Error(await response.text());
  const payload = await flight.createFromReadableStream<Payload>(response.body!, { callServer });
  if (request === requests) startTransition(() => show?.(payload.root));
  return payload;
}

async function hydrate(base64: string): Promise<void> {
  const bytes = Uint8Array.from(atob(base64), (it) => it.charCodeAt(0));
  const first = await flight.createFromReadableStream<Payload>(new Response(bytes).body!, {
    callServer,
  });
  const Page = (): ReactNode => {
    const [root, setRoot] = useState(first.root);
    show = setRoot;
    return root;
  };
  hydrateRoot(document, createElement(Page), { formState: first.formState });
}

// React loads the components by their ids. The list only has to stay in the build.
Object.assign(self, { clientComponents });
void hydrate((self as object as { FIRST_PAYLOAD: string }).FIRST_PAYLOAD);

// Both dev servers post this message after each build, also if only the server's code has changed.
if (process.env.NODE_ENV === 'development')
  addEventListener(
    'message',
    ({ data, source }) => source === self && /HotUpdate/.test(data) && update(),
  );
