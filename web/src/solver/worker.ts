// The thread on which the solver runs, so that no goal can freeze the page.

import { Instance } from "./instance";
import type { FromWorker, Request, ToWorker } from "./protocol";

/** An instance whose memory has grown past this share of the limit is replaced, since it cannot shrink. */
const SWOLLEN = 0.5;

let instance: Instance | undefined;

function send(message: FromWorker): void {
  postMessage(message);
}

function serve(instance: Instance, request: Request): FromWorker {
  const isSpent = () => instance.isBroken || instance.megabytes > SWOLLEN * (request.limits?.megabytes ?? Infinity);
  try {
    return { value: instance.serve(request), isSpent: isSpent() };
  } catch (error) {
    return { failure: (error as Error).message, isSpent: isSpent() };
  }
}

addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  if ("module" in data) {
    instance = new Instance(data.module, (progress) => send({ progress }));
  } else if (instance) {
    send(serve(instance, data.request));
  }
});
