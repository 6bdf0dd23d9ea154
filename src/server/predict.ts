// One prediction, from its body to its last byte.
import { once } from "node:events";
import { RESPONSE_ALREADY_SENT } from "@hono/node-server/utils/response";
import type { Context } from "hono";
import { withTransfer } from "../run/workers/rpc.js";
import type { AdmittedRequest, AppEnv } from "./admission.js";
import { readBody } from "./body.js";
import type { RawRequest } from "./prediction.js";
import { openReply } from "./reply.js";
import type { Service } from "./service.js";
import { isForm, receiveUpload } from "./upload.js";

export function createPredictor({ admit, storage, toClientError }: Service) {
  /** A form goes to disk, where its files find their sidecars. */
  async function receive(request: AdmittedRequest, raw: RawRequest) {
    if (raw === "fair" || !isForm(raw.contentType)) {
      const parts = await readBody(request, request.reserve);
      const buffers = parts.map(({ buffer }) => buffer);
      return withTransfer(parts, buffers);
    }
    const space = await storage.allot();
    request.defer(space.remove);
    return receiveUpload(request, space);
  }

  return (c: Context<AppEnv>, raw: RawRequest, maxBody: number) =>
    admit(c, maxBody, async (request) => {
      const { outgoing, signal } = request;
      const { reply, isSent, abort } = openReply(outgoing, c.res.headers, signal);
      try {
        const body = await receive(request, raw);
        await request.compute({ start: (thread) => thread.predict(raw, body), listeners: reply });
        await once(outgoing.end(), "finish", { signal });
      } catch (error) {
        if (!outgoing.headersSent) throw error;
        const failure = toClientError(signal.aborted ? signal.reason : error);
        // A client may close on the last byte of its answer, before the thread has said that it is done.
        if (failure.code !== "aborted" || !isSent()) c.set("failure", failure);
        abort(failure);
      }
      return RESPONSE_ALREADY_SENT;
    });
}
