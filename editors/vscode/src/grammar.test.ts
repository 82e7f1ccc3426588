// The grammar, run by the engine that VS Code has.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { parseRawGrammar, Registry } from "vscode-textmate";

test("each kind of word gets its scope, and a keyword inside a name gets none", async () => {
  await loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const registry = new Registry({
    onigLib: Promise.resolve({ createOnigScanner, createOnigString }),
    loadGrammar: async () => parseRawGrammar(readFileSync("grammar.json", "utf8"), "grammar.json"),
  });
  const line = "WS2S; theorem kőnig: ∀𝑥 path(/0*1/) ∧ in' notin μX.X /* ex1 */ = root.01; # pred p";
  const tokens = (await registry.loadGrammar("source.s2s"))?.tokenizeLine(line, null).tokens ?? [];
  const scoped = tokens.filter((token) => token.scopes.length > 1);
  assert.deepEqual(
    scoped.map((token) => `${line.slice(token.startIndex, token.endIndex).trim()} ${token.scopes.at(-1)}`),
    [
      "WS2S keyword.control.header.s2s",
      "theorem storage.type.s2s",
      "kőnig entity.name.section.s2s",
      "∀ keyword.control.quantifier.s2s",
      "path entity.name.function.call.s2s",
      "/0*1/ string.regexp.s2s",
      "∧ keyword.operator.s2s",
      "notin keyword.operator.word.s2s",
      "μ keyword.control.quantifier.s2s",
      "/* comment.block.s2s",
      "ex1 comment.block.s2s",
      "*/ comment.block.s2s",
      "= keyword.operator.s2s",
      "root constant.language.s2s",
      "01 constant.numeric.s2s",
      "# pred p comment.line.s2s",
    ],
  );
});
