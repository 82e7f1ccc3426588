// The requests that the solver takes, and its replies. The other side is `web/solver/src/session.rs`.

/** In units of UTF-16, as strings and the editor count. */
export interface Range {
  from: number;
  to: number;
}

export interface Source {
  text: string;
  /** What `include` can read, by name. */
  files: Record<string, string>;
}

export interface Limits {
  /** For each goal. Null is no limit. */
  seconds: number | null;
  /** For the whole module. */
  megabytes: number;
}

export interface Diagnostic {
  severity: "error" | "warning" | "info";
  range: Range;
  message: string;
  /** Advice, or the values that refute a claim. */
  help: string | null;
  /** Texts to put in place of the range. */
  fixes: string[];
}

export interface Goal {
  /** Null for the goal that the bare formulas make. */
  name: string | null;
  claim: "theorem" | "nontheorem" | "example" | null;
  /** Its statement. */
  range: Range;
  /** Its name, or its first formula. */
  head: Range;
}

export interface Picture {
  /** What it shows, for those who cannot see it. */
  title: string;
  /** How to read it. */
  caption: string;
  svg: string;
}

export interface Witness {
  /** Such as "counter-example". */
  title: string;
  /** The values, as formulas. */
  text: string;
  pictures: Picture[];
}

export interface Finding {
  verdict: "valid" | "satisfiable" | "unsatisfiable" | "unknown";
  /** Whether the claim holds. Null without a claim or a verdict. */
  holds: boolean | null;
  witnesses: Witness[];
  diagnostics: Diagnostic[];
  /** Whether the time limit is why there is no verdict. */
  isOutOfTime: boolean;
  seconds: number;
}

/** How a definition stands to the model answer. */
export interface Mark {
  relation: "equivalent" | "too weak" | "too strong" | "neither";
  /** The values that tell the two apart. */
  witnesses: Witness[];
}

export type Kind = "predicate" | "set" | "automaton" | "variable" | "goal" | "keyword" | "symbol" | "other";

export interface Definition {
  name: string;
  kind: Kind;
  /** Whether it stands in the text that was asked about. */
  isOwn: boolean;
  /** The standard theory in which it stands, if it does. */
  theory: string | null;
  /** Its name, in its own text. */
  range: Range;
  /** Its statement, likewise. */
  extent: Range;
  /** The statement, cut short if it is long. */
  text: string;
  comment: string;
}

export interface Completion {
  /** What the user would type. */
  label: string;
  /** What it puts in place of the range. */
  text: string;
  range: Range;
  kind: Kind;
  /** Its declaration. */
  detail: string;
  comment: string;
}

/** For each kind of request, its parameters and its reply. */
export interface Exchanges {
  /** Reads a text, and keeps it for `decide`. */
  read: { parameters: { source: Source; limits: Limits }; reply: { diagnostics: Diagnostic[]; goals: Goal[] } };
  decide: { parameters: { goal: number; limits: Limits }; reply: Finding };
  /** Gives the page of `s2s explain`. */
  explain: { parameters: { source: Source; goal: number; limits: Limits }; reply: string };
  mark: { parameters: { source: Source; model: Source; name: string; limits: Limits }; reply: Mark };
  outline: { parameters: { source: Source }; reply: Definition[] };
  define: { parameters: { source: Source; offset: number }; reply: { word: Range; definition: Definition } | null };
  complete: { parameters: { source: Source; offset: number }; reply: Completion[] };
}

export type RequestKind = keyof Exchanges;
export type Parameters<K extends RequestKind> = Exchanges[K]["parameters"];
export type Reply<K extends RequestKind> = Exchanges[K]["reply"];
export type Request = { kind: RequestKind; limits?: Limits };

/** From the page to a worker: first the module, and then one request at a time. */
export type ToWorker = { module: WebAssembly.Module } | { request: Request };

/** From a worker: news, or the end of a request. After the end it may be `isSpent`, and must then be replaced. */
export type FromWorker =
  { progress: string } | { value: unknown; isSpent: boolean } | { failure: string; isSpent: boolean };
