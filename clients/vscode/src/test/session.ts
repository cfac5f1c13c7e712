// Talks to the server as VS Code does, and prints one line of JSON with what it saw in steps.sml,
// before and after unsaved edits.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { readFileSync, realpathSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-jsonrpc/node";
import type { CodeLens, MarkupContent, PublishDiagnosticsParams } from "vscode-languageclient";

import { commandFor, launchFor } from "../server";

async function main(): Promise<void> {
  const settings = { path: "smelt", entry: "steps.sml", flags: ["--verify"], arguments: ["a b;"] };
  const launch = launchFor(settings, ".");
  const run = commandFor("run", realpathSync("steps.sml"), settings, ".");
  assert.equal(execFileSync(run.command, run.args, { encoding: "utf8" }), "9");
  const server = spawn(launch.command, launch.args, { stdio: ["pipe", "pipe", "inherit"] });
  const connection = createMessageConnection(server.stdout, server.stdin);
  const error = new Promise<string>((resolve) =>
    connection.onNotification(
      "textDocument/publishDiagnostics",
      ({ diagnostics }: PublishDiagnosticsParams) => diagnostics.forEach((d) => resolve(d.message)),
    ),
  );
  const ir = new Promise<string>((resolve) =>
    connection.onRequest("window/showDocument", (shown: { uri: string }) => {
      resolve(readFileSync(new URL(shown.uri), "utf8"));
      return { success: true };
    }),
  );
  connection.listen();
  await connection.sendRequest("initialize", {
    capabilities: {
      textDocument: { hover: { contentFormat: ["markdown"] } },
      window: { showDocument: { support: true } },
    },
    initializationOptions: launch.initializationOptions,
  });

  const textDocument = { uri: pathToFileURL("steps.sml").href, version: 1 };
  let text = readFileSync("steps.sml", "utf8");
  await connection.sendNotification("textDocument/didOpen", {
    textDocument: { ...textDocument, languageId: "sml", text },
  });

  async function hover(): Promise<string> {
    const params = { textDocument, position: { line: 4, character: 24 } };
    const answer = await connection.sendRequest("textDocument/hover", params);
    const text = (answer as { contents: MarkupContent }).contents.value;
    // A hover does not wait for the optimiser, so the first may have only the type.
    return text.includes("inlined") ? text : setTimeout(50).then(hover);
  }

  async function edit(old: string, replacement: string): Promise<void> {
    text = text.replace(old, replacement);
    textDocument.version += 1;
    const contentChanges = [{ text }];
    await connection.sendNotification("textDocument/didChange", { textDocument, contentChanges });
  }

  const before = await hover();
  const lenses: CodeLens[] = await connection.sendRequest("textDocument/codeLens", { textDocument });
  const lens = lenses.find((candidate) => candidate.range.start.line === 3);
  await connection.sendRequest("workspace/executeCommand", lens?.command);
  await edit("else square", "else double");
  const after = await hover();
  await edit("null", "nul");
  console.log(JSON.stringify({ before, after, ir: await ir, error: await error }));
  await connection.sendRequest("shutdown");
  await connection.sendNotification("exit");
}

void main();
