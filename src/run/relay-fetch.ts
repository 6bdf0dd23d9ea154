// A caller's `fetch` cannot leave its thread, so other threads send their requests to it, and pull the bodies.
import { aborted } from "../errors.js";
import type { Remote } from "./rpc.js";

type Init = Pick<RequestInit, "method" | "redirect"> & { headers: [string, string][] };

export type FetchCalls = ReturnType<typeof serveFetch>;

/** The calls that answer `relayFetch`. `fetchOf` gives the function of the call or job that asks. */
export function serveFetch(fetchOf: (owner: string) => typeof fetch | undefined) {
  const open = new Map<string, { controller: AbortController; body?: ReadableStreamDefaultReader<Uint8Array> }>();

  async function closing<T>(request: string, step: Promise<T>): Promise<T> {
    step.catch(() => open.delete(request));
    return step;
  }

  return {
    async request(owner: string, request: string, url: string, init: Init) {
      const send = fetchOf(owner);
      if (!send) throw aborted();
      const controller = new AbortController();
      open.set(request, { controller });
      const { status, headers, body } = await closing(
        request,
        send(url, { ...init, headers: Object.fromEntries(init.headers), signal: controller.signal }),
      );
      if (body && open.has(request)) open.set(request, { controller, body: body.getReader() });
      else open.delete(request);
      return { status, headers: [...headers], hasBody: body !== null };
    },
    async pull(request: string): Promise<Uint8Array | undefined> {
      const body = open.get(request)?.body;
      if (!body) throw aborted();
      const { value } = await closing(request, body.read());
      if (!value) open.delete(request);
      return value;
    },
    drop(request: string): void {
      open.get(request)?.controller.abort();
      open
        .get(request)
        ?.body?.cancel()
        .catch(() => {});
      open.delete(request);
    },
  };
}

export function relayFetch(remote: Remote<FetchCalls>, owner: string): typeof fetch {
  return async (input, init) => {
    const { url, method, redirect, headers } = new Request(input, init);
    const request = crypto.randomUUID();
    const drop = () => void remote.drop(request).catch(() => {});
    const signal = init?.signal;
    signal?.throwIfAborted();
    signal?.addEventListener("abort", drop, { once: true });
    const settle = () => signal?.removeEventListener("abort", drop);
    // The HTTP client retries what fails as `fetch` does, with a TypeError.
    const asFetchError = (cause: unknown) => {
      settle();
      throw signal?.aborted ? signal.reason : new TypeError("fetch failed", { cause });
    };

    const answer = await remote
      .request(owner, request, url, { method, redirect, headers: [...headers] })
      .catch(asFetchError);
    if (!answer.hasBody) settle();
    const source: UnderlyingDefaultSource<Uint8Array> = {
      async pull(controller) {
        const chunk = await remote.pull(request).catch(asFetchError);
        if (chunk) return controller.enqueue(chunk);
        settle();
        controller.close();
      },
      cancel() {
        settle();
        drop();
      },
    };
    return new Response(answer.hasBody ? new ReadableStream(source) : null, answer);
  };
}
