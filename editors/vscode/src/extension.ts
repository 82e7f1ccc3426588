// Starts `s2s lsp`, and starts it again when its settings change.

import { commands, type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient, type LanguageClientOptions } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

async function start(options: LanguageClientOptions): Promise<void> {
  await deactivate();
  const settings = workspace.getConfiguration("s2s");
  const command = settings.get("program", "s2s");
  client = new LanguageClient("s2s", { command, args: ["lsp", ...settings.get<string[]>("arguments", [])] }, options);
  try {
    await client.start();
  } catch {
    const message = `Cannot start "${command} lsp". Install s2s, or give its path in the settings.`;
    window.showErrorMessage(message, "Open the settings").then((choice) => {
      if (choice) commands.executeCommand("workbench.action.openSettings", "s2s.program");
    });
  }
}

export async function activate(context: ExtensionContext): Promise<void> {
  // A text is checked again when a file that it includes changes outside the editor.
  const fileEvents = workspace.createFileSystemWatcher("**/*.{s2s,mona,hoa}");
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "s2s" }));
  // One start waits for the one before, so that no server is left behind.
  let started = Promise.resolve();
  const restart = (): Promise<void> => {
    started = started.then(() => start({ documentSelector, synchronize: { fileEvents } }));
    return started;
  };
  context.subscriptions.push(
    fileEvents,
    commands.registerCommand("s2s.restart", restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("s2s") && restart()),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  const old = client;
  client = undefined;
  // It fails if the server has never started, or has gone already.
  await old?.dispose().catch(() => {});
}
