// One instance of the solver's module, on the caller's thread. The other side is `web/solver/src/loader.rs`.

import type { Parameters, Reply, Request, RequestKind } from "./protocol";

interface Exports {
  memory: WebAssembly.Memory;
  serve(length: number): void;
}

/** Half of a surrogate pair is no character, so the solver gets a replacement of the same length. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value;
}

export class Instance {
  private readonly exports: Exports;
  /** The request that is being served, until the module has fetched it. */
  private request = new Uint8Array();
  private reply = "";
  /** What the module said before it trapped. */
  private panic: string | null = null;
  /** Whether it has trapped. Its memory is then in no state to go on with. */
  isBroken = false;

  constructor(module: WebAssembly.Module, onProgress: (news: string) => void) {
    const imports = {
      milliseconds: () => performance.now(),
      request: (address: number) => this.bytes(address, this.request.length).set(this.request),
      reply: (address: number, length: number) => {
        this.reply = this.text(address, length);
      },
      progress: (address: number, length: number) => onProgress(this.text(address, length)),
      panicked: (address: number, length: number) => {
        this.panic = this.text(address, length);
      },
    };
    this.exports = new WebAssembly.Instance(module, { s2s: imports }).exports as unknown as Exports;
  }

  /** The size of its memory, which never shrinks. */
  get megabytes(): number {
    return this.exports.memory.buffer.byteLength / 2 ** 20;
  }

  /** Throws an error whose message is for the user, if the solver refuses or traps. */
  ask<K extends RequestKind>(kind: K, parameters: Parameters<K>): Reply<K> {
    return this.serve({ kind, ...parameters }) as Reply<K>;
  }

  serve(request: Request): unknown {
    this.request = new TextEncoder().encode(JSON.stringify(request, wellFormed));
    try {
      this.exports.serve(this.request.length);
    } catch (trap) {
      this.isBroken = true;
      throw new Error(this.causeOf(trap));
    }
    const reply: { value?: unknown; refusal?: string } = JSON.parse(this.reply);
    if (reply.refusal !== undefined) throw new Error(reply.refusal);
    return reply.value;
  }

  private causeOf(trap: unknown): string {
    if (this.panic !== null) return `internal error: ${this.panic}`;
    // The engine's own stack gives an error of JavaScript, and the module's runs out of its memory's bounds.
    const isOverflow = !(trap instanceof WebAssembly.RuntimeError) || /bounds/.test(trap.message);
    // Without a panic, only a failed allocation aborts.
    return isOverflow ? "this is nested too deeply for a browser's stack" : "the browser has run out of memory";
  }

  private bytes(address: number, length: number): Uint8Array {
    // Numbers arrive with a sign.
    return new Uint8Array(this.exports.memory.buffer, address >>> 0, length >>> 0);
  }

  private text(address: number, length: number): string {
    return new TextDecoder().decode(this.bytes(address, length));
  }
}
