// What "server-components" is in the server's entry.
import { createElement, type ReactNode } from 'react';
import { preinit, preload } from 'react-dom';
import { renderToReadableStream } from 'react-dom/server';
import { createFromReadableStream, createServerReference } from 'react-server-dom-webpack/client';
import clientComponents from 'virtual:client-components';
import { findAction, renderPayload } from './payload.ts';
import { PAYLOAD_TYPE, type Manifest, type Payload } from './protocol.ts';

export type Manifests = Record<'server' | 'client', Manifest>;

const isStylesheet = (url: string): boolean => /\.css(\?|$)/.test(url);
const refusal = (status: number, text: string): Response => new Response(text, { status });

/** Stands for an action while a client component is rendered to HTML. */
export function reference(id: string, name: string): unknown {
  return createServerReference(`${id}#${name}`);
}

/** Answers with a page, or with the payload that updates an open one. A POST request runs an action first. */
export async function respond(request: Request, manifests: Manifests): Promise<Response> {
  let outcome = {};
  if (request.method === 'POST') {
    const { origin } = new URL(request.url);
    if ((request.headers.get('origin') ?? origin) !== origin)
      return refusal(403, 'An action cannot be called from another site.');
    const action = await findAction(request, manifests.server);
    if (!action) return refusal(400, 'The request calls no action of this build. Reload the page.');
    outcome = await action();
  }
  const { bytes, urls } = await renderPayload(request.url, outcome, manifests.client);
  const isUpdate = request.headers.get('accept') === PAYLOAD_TYPE;
  const headers = {
    'content-type': isUpdate ? PAYLOAD_TYPE : 'text/html; charset=utf-8',
    vary: 'accept',
  };
  return new Response(isUpdate ? bytes : await renderPage(bytes, urls, manifests), { headers });
}

async function renderPage(
  bytes: Buffer<ArrayBuffer>,
  urls: string[],
  { server, client }: Manifests,
): Promise<ReadableStream> {
  // The payload names each client component by its id in the browser.
  const moduleMap = Object.fromEntries(
    Array.from(clientComponents.keys(), (id) => [
      client.components[id]?.id,
      { '*': server.components[id] },
    ]),
  );
  const { root, formState } = await createFromReadableStream<Payload>(new Response(bytes).body!, {
    serverConsumerManifest: { moduleMap, moduleLoading: null, serverModuleMap: null },
  });
  const Page = (): ReactNode => {
    for (const url of [...client.entry, ...urls]) {
      if (isStylesheet(url)) preinit(url, { as: 'style' });
      else preload(url, { as: 'script' });
    }
    return root;
  };
  const html = await renderToReadableStream(createElement(Page), {
    formState,
    bootstrapScriptContent: `self.FIRST_PAYLOAD = "${bytes.toString('base64')}"`,
    bootstrapScripts: client.entry.filter((url) => !isStylesheet(url)),
    // A page that is whole needs no script to put its parts in place.
    progressiveChunkSize: Infinity,
  });
  await html.allReady;
  return html;
}
