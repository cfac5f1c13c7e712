// Joins VS Code to `smelt lsp`. Every feature of the language is the server's.

import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { commands, ExtensionContext, Uri, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { Programs } from "./programs";
import { Action, commandFor, launchFor, profileOf, Settings } from "./server";
import { runInTerminal } from "./tasks";

let session: { client: LanguageClient; programs: Programs } | undefined;
// The latest one that was made here. The server puts its costs on the code lenses.
let profile: string | undefined;

function readSettings(): Settings {
  const settings = workspace.getConfiguration("smelt");
  return {
    path: settings.get("path", "smelt"),
    entry: settings.get("entry", ""),
    flags: settings.get("flags", []),
    arguments: settings.get("arguments", []),
  };
}

function firstFolder(): string | undefined {
  return workspace.workspaceFolders?.[0]?.uri.fsPath;
}

async function restart(): Promise<void> {
  await deactivate();
  const folder = firstFolder() ?? process.cwd();
  const { command, args, initializationOptions } = launchFor(readSettings(), folder, profile);
  // Other schemes show old versions of files, which must not stand in for the present ones.
  const documentSelector = ["sml", "mlb", "cm"].flatMap((language) =>
    ["file", "untitled"].map((scheme) => ({ language, scheme })),
  );
  const client = new LanguageClient(
    "smelt",
    "Smelt",
    { command, args, options: { cwd: folder } },
    { documentSelector, initializationOptions },
  );
  session = { client, programs: new Programs(client) };
  await client.start();
}

function programs(): Programs {
  if (!session?.client.isRunning()) {
    throw new Error("Smelt is not running. Check the setting smelt.path.");
  }
  return session.programs;
}

async function launch(action: Action): Promise<void> {
  const program = await programs().current();
  const entry = Uri.parse(program.entry).fsPath;
  const folder = firstFolder() ?? dirname(entry);
  await runInTerminal(action, commandFor(action, entry, readSettings(), folder), folder);
  // A program that fails has a profile too. The server follows later changes to the file by itself.
  if (action === "profile" && profile !== profileOf(entry) && existsSync(profileOf(entry))) {
    profile = profileOf(entry);
    await restart();
    if (program.chosenBy === "user") {
      await programs().choose(program.uri, program.entry);
    }
  }
}

export async function activate(context: ExtensionContext): Promise<void> {
  const actions: Record<string, () => Promise<void>> = {
    restart: () => {
      profile = undefined;
      return restart();
    },
    switchProgram: () => programs().switch(),
    run: () => launch("run"),
    watch: () => launch("watch"),
    profile: () => launch("profile"),
  };
  context.subscriptions.push(
    ...Object.entries(actions).map(([name, action]) =>
      commands.registerCommand(`smelt.${name}`, () =>
        action().catch((problem: Error) => window.showErrorMessage(problem.message)),
      ),
    ),
    workspace.onDidChangeConfiguration(async (change) => {
      if (["path", "entry", "flags"].some((name) => change.affectsConfiguration(`smelt.${name}`))) {
        await restart();
      }
    }),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  const stopping = session;
  session = undefined;
  stopping?.programs.dispose();
  if (stopping?.client.isRunning()) {
    // A server that is slow to stop is killed, which is no reason not to start the next.
    await stopping.client.dispose().catch(() => undefined);
  }
}
