// The page's handle on a worker with the solver. It takes one request at a time, and replaces a worker that is stopped.

import type { FromWorker, Parameters, Reply, Request, RequestKind, ToWorker } from "./protocol";

/** The files' names, which the build fills in. */
declare const MODULE_URL: string;
declare const WORKER_URL: string;

/** How long a request may stay beyond its time limit before its worker is ended. */
const GRACE_SECONDS = 5;

/** The end of a request that was stopped, or that a later one has displaced. */
export class Stopped extends Error {}

interface Pending {
  kind: RequestKind;
  resolve(value: unknown): void;
  reject(error: Error): void;
  onProgress?: (news: string) => void;
  /** The timer that ends it if it overstays. */
  watchdog?: number;
}

let compiled: Promise<WebAssembly.Module> | undefined;

/** The module is compiled once, for all workers. It is not streamed, since that needs the server to know its type. */
function compile(): Promise<WebAssembly.Module> {
  compiled ??= fetch(MODULE_URL)
    .then((response) => (response.ok ? response.arrayBuffer() : Promise.reject(new Error(response.statusText))))
    .then((bytes) => WebAssembly.compile(bytes))
    .catch((error: Error) => {
      compiled = undefined;
      throw new Error(`the solver cannot be loaded: ${error.message}`);
    });
  return compiled;
}

export class Solver {
  private worker: Worker | undefined;
  private pending: Pending | undefined;
  /** Counts the calls of `stop`, so that a request which waits for the module learns of one. */
  private stops = 0;
  /** The last `read`, and whether the present worker has served it. */
  private reading: { request: Request; isKept: boolean } | undefined;

  /** Displaces the request that is under way. It fails with `Stopped`, or with an error whose message is for the user. */
  async ask<K extends RequestKind>(
    kind: K,
    parameters: Parameters<K>,
    onProgress?: (news: string) => void,
  ): Promise<Reply<K>> {
    this.stop();
    const stops = this.stops;
    const module = await compile();
    const send = (request: Request) => {
      if (stops !== this.stops) throw new Stopped();
      return this.send(module, request, onProgress);
    };
    const request = { kind, ...parameters };
    if (kind === "read") {
      this.reading = { request, isKept: true };
    } else if (kind === "decide" && this.reading && !this.reading.isKept) {
      this.reading.isKept = true;
      await send(this.reading.request);
    }
    return (await send(request)) as Reply<K>;
  }

  /** Ends the request that is under way, at once. */
  stop(): void {
    this.stops += 1;
    if (this.pending) this.abandon(new Stopped());
  }

  private send(module: WebAssembly.Module, request: Request, onProgress?: (news: string) => void): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.worker ??= this.start(module);
      this.pending = { kind: request.kind, resolve, reject, onProgress };
      const seconds = request.limits?.seconds;
      if (seconds) {
        const giveUp = () => this.abandon(new Error("the time limit was reached"));
        this.pending.watchdog = setTimeout(giveUp, 1000 * (seconds + GRACE_SECONDS));
      }
      this.worker.postMessage({ request } satisfies ToWorker);
    });
  }

  private start(module: WebAssembly.Module): Worker {
    const worker = new Worker(WORKER_URL);
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if (worker === this.worker) this.receive(data);
    };
    worker.onerror = (event) => {
      if (worker === this.worker)
        this.abandon(new Error(`the solver cannot start: ${event.message ?? "reload the page"}`));
    };
    worker.postMessage({ module } satisfies ToWorker);
    return worker;
  }

  private receive(message: FromWorker): void {
    if ("progress" in message) {
      this.pending?.onProgress?.(message.progress);
      return;
    }
    // A text that alone fills the memory would do so again, so its worker stays for the goals.
    const hasJustRead = "value" in message && this.pending?.kind === "read";
    if (message.isSpent && !hasJustRead) this.discardWorker();
    const pending = this.takePending();
    if ("value" in message) pending?.resolve(message.value);
    else pending?.reject(new Error(message.failure));
  }

  private abandon(reason: Error): void {
    this.discardWorker();
    this.takePending()?.reject(reason);
  }

  private discardWorker(): void {
    this.worker?.terminate();
    this.worker = undefined;
    if (this.reading) this.reading.isKept = false;
  }

  private takePending(): Pending | undefined {
    const pending = this.pending;
    clearTimeout(pending?.watchdog);
    this.pending = undefined;
    return pending;
  }
}
