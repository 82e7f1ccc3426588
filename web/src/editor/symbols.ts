// Typing symbols: `\forall` turns into `∀` as soon as it can be nothing else, or else with the character after it.

import { EditorState, type Transaction, type TransactionSpec } from "@codemirror/state";
import { library } from "../built";

const COMMANDS = Object.keys(library.symbols);
/** A command and perhaps one more character, at the end of a text. `/\` is "and", and starts no command. */
const TYPED = /(?<!\/)(\\[A-Za-z]+)([^A-Za-z]?)$/;
const LONGEST = Math.max(...COMMANDS.map((command) => command.length));

function convert(transaction: Transaction): Transaction | TransactionSpec[] {
  if (!transaction.docChanged || !transaction.isUserEvent("input.type")) return transaction;
  const cursor = transaction.newSelection.main.head;
  const before = transaction.newDoc.sliceString(Math.max(0, cursor - LONGEST - 2), cursor);
  const [, command = "", after = ""] = TYPED.exec(before) ?? [];
  const symbol = library.symbols[command];
  // The keyboard of a phone is still composing the word, and must not lose it.
  const mayGoOn =
    transaction.isUserEvent("input.type.compose") ||
    COMMANDS.some((other) => other !== command && other.startsWith(command));
  if (!symbol || (after === "" && mayGoOn)) return transaction;
  const to = cursor - after.length;
  return [transaction, { changes: { from: to - command.length, to, insert: symbol }, sequential: true }];
}

export const symbolInput = EditorState.transactionFilter.of(convert);

/** The first command for a symbol. */
export function commandFor(symbol: string): string | undefined {
  return COMMANDS.find((command) => library.symbols[command] === symbol);
}
