// Highlighting. It goes by single words and symbols; what they mean is the solver's business.

import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import { highlightCode, tags } from "@lezer/highlight";
import { library } from "../built";
import { element } from "../dom";

interface State {
  /** Whether a comment between `/*` and its end is open. */
  inComment: boolean;
  /** Whether the next name is being declared. */
  declares: boolean;
}

const KEYWORDS = new Set(library.keywords);
const CONSTANTS = new Set(["root", "empty", "full", "true", "false", "ε"]);
const DECLARING = /^(theorem|lemma|corollary|nontheorem|example|pred|macro|set|automaton|alphabet|const)$/;
const HEADER = /^(w?s[1-9]s|m2l-(str|tree))(?=\s*;)/i;
const NAME = /^[\p{L}\p{N}_$'@][\p{L}\p{N}\p{M}_$'@’′]*/u;

function token(stream: StringStream, state: State): string | null {
  if (state.inComment || stream.match("/*")) {
    state.inComment = !stream.match(/^.*?\*\//);
    if (state.inComment) stream.skipToEnd();
    return "comment";
  }
  if (stream.eatSpace()) return null;
  if (stream.match(/^(#|\/\/).*/)) return "comment";
  const declares = state.declares;
  state.declares = false;
  if (stream.match(/^"[^"]*"?/) || stream.match(/^\/[\d .()|*+?ε]+\//)) return "string";
  if (stream.match(HEADER) || stream.match(/^([∀∃]|[μν](?=\p{L}+\s*[.:]))/u)) return "keyword";
  if (stream.match(NAME)) {
    const word = stream.current();
    if (declares) return "variableName.definition";
    state.declares = DECLARING.test(word);
    if (CONSTANTS.has(word) || /^\d+$/.test(word)) return "atom";
    return KEYWORDS.has(word) ? "keyword" : null;
  }
  if (stream.match(/^[∅⊤⊥]/)) return "atom";
  return /[()[\]{},:;.]/.test(stream.next() ?? "") ? null : "operator";
}

const language = StreamLanguage.define<State>({
  name: "s2s",
  startState: () => ({ inComment: false, declares: false }),
  token,
  languageData: { commentTokens: { line: "#" }, closeBrackets: { brackets: ["(", "[", "{"] } },
});

const style = HighlightStyle.define([
  { tag: tags.comment, class: "code-comment" },
  { tag: tags.keyword, class: "code-keyword" },
  { tag: tags.operator, class: "code-operator" },
  { tag: [tags.atom, tags.string], class: "code-constant" },
  { tag: tags.definition(tags.variableName), class: "code-definition" },
]);

export const highlighting = [language, syntaxHighlighting(style)];

/** The most characters that are shown outside the editor. */
const MOST_SHOWN = 10_000;

/** A piece of input outside the editor, in the same colours. */
export function highlighted(whole: string): HTMLPreElement {
  const text = whole.length > MOST_SHOWN ? `${whole.slice(0, MOST_SHOWN)}…` : whole.trimEnd();
  let line = element("span", { className: "line" });
  const block = element("pre", {}, line);
  const putText = (piece: string, className: string) => line.append(element("span", { className }, piece));
  const putBreak = () => {
    line.append("\n");
    line = block.appendChild(element("span", { className: "line" }));
  };
  highlightCode(text, language.parser.parse(text), style, putText, putBreak);
  return block;
}
