// Runs actions and renders server components. This file and all that it imports are in their layer.
import { createElement } from 'react';
import * as flight from 'react-server-dom-webpack/server';
import Root from 'root-component';
import actionModules from 'virtual:server-actions';
import { ACTION_HEADER, type Manifest, type Payload } from './protocol.ts';

type Outcome = Omit<Payload, 'root'>;

/** Gives `undefined` if the request names no action of the manifest, or cannot be decoded. */
export async function findAction(
  request: Request,
  { actions }: Manifest,
): Promise<(() => Promise<Outcome>) | undefined> {
  // With no prototype and with whole names, so that React finds nothing but the listed exports.
  const known = Object.create(null) as Record<string, object>;
  for (const [id, module] of Object.entries(actions))
    for (const name of module.exports) known[`${id}#${name}`] = { ...module, name };

  const called = request.headers.get(ACTION_HEADER);
  const isForm = /form/.test(request.headers.get('content-type') ?? '');
  const undecodable = (): undefined => undefined;
  const body = await (isForm ? request.formData() : request.text()).catch(undecodable);
  const decode = async <Value>(work: () => Value): Promise<Awaited<Value> | undefined> => {
    try {
      return await work();
    } catch {
      return undefined;
    }
  };
  if (called === null) {
    const form = body as FormData;
    const action = await decode(() => flight.decodeAction(form, known));
    return action
      ? async () => ({ formState: await flight.decodeFormState(await action(), form, known) })
      : undefined;
  }

  if (!known[called]) return undefined;
  const [, id, name] = /^(\w+)#(.*)/s.exec(called)!;
  const action = (await actionModules.get(id!)!())[name!];
  const args = await decode(() => flight.decodeReply(body!, known));
  if (typeof action !== 'function' || !Array.isArray(args)) return undefined;
  return async () => {
    // The page is rendered after the action has ended. If it has thrown, so does its caller.
    const result = (async () => action(...args))();
    await result.catch(undecodable);
    return { result };
  };
}

/** `urls` are the files of the client components that the page shows. */
export async function renderPayload(
  url: string,
  outcome: Outcome,
  { components }: Manifest,
): Promise<{ bytes: Buffer<ArrayBuffer>; urls: string[] }> {
  const urls: string[] = [];
  const noting = new Proxy(components, {
    get: (all, id: string) => (urls.push(...(all[id]?.urls ?? [])), all[id]),
  });
  const payload: Payload = { root: createElement(Root, { url }), ...outcome };
  const bytes = await new Response(flight.renderToReadableStream(payload, noting)).arrayBuffer();
  return { bytes: Buffer.from(bytes), urls };
}
