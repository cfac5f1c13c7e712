// The program that the active file belongs to: its item in the status bar, and switching it.

import { basename } from "node:path";
import { Disposable, StatusBarAlignment, Uri, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

// The result of `smelt/programs`.
interface Program {
  uri: string;
  entry: string;
  programs: string[];
  chosenBy: string;
}

const reasons: Record<string, string> = {
  user: "You chose it.",
  settings: "The setting smelt.entry names it.",
  "project-file": "The project file names it.",
  search: "It includes this file.",
  alone: "No .mlb or .cm file includes this file.",
};

function shortName(uri: string): string {
  return workspace.asRelativePath(Uri.parse(uri));
}

// It lasts as long as one client.
export class Programs implements Disposable {
  private readonly item = window.createStatusBarItem("smelt.program", StatusBarAlignment.Left);
  private readonly known = new Map<string, Program>();
  private readonly parts: Disposable[];

  constructor(private readonly client: LanguageClient) {
    this.item.name = "Smelt's program";
    this.item.command = "smelt.switchProgram";
    this.parts = [
      this.item,
      client.onNotification("smelt/program", (program: Program) => this.note(program)),
      window.onDidChangeActiveTextEditor(() => this.show()),
      workspace.onDidCloseTextDocument((document) => this.known.delete(document.uri.toString())),
    ];
  }

  dispose(): void {
    this.parts.forEach((part) => part.dispose());
  }

  async current(): Promise<Program> {
    const uri = window.activeTextEditor?.document.uri;
    if (uri?.scheme !== "file") {
      throw new Error("Open a saved file of the program first.");
    }
    return this.client.sendRequest("smelt/programs", { textDocument: { uri: uri.toString() } });
  }

  async switch(): Promise<void> {
    const program = await this.current();
    const choices = program.programs.map((entry) => ({
      label: shortName(entry),
      description: entry === program.entry ? "in use" : "",
      entry,
    }));
    const automatic = { label: "Let Smelt choose", entry: null };
    const choice = await window.showQuickPick([...choices, automatic], {
      placeHolder: `The program in which ${shortName(program.uri)} is checked and run`,
    });
    if (choice) {
      await this.choose(program.uri, choice.entry);
    }
  }

  async choose(uri: string, entry: string | null): Promise<void> {
    const params = { textDocument: { uri }, entry };
    this.note(await this.client.sendRequest("smelt/choose-program", params));
  }

  private note(program: Program): void {
    this.known.set(Uri.parse(program.uri).toString(), program);
    this.show();
  }

  private show(): void {
    const program = this.known.get(window.activeTextEditor?.document.uri.toString() ?? "");
    if (!program) {
      this.item.hide();
      return;
    }
    // `$(NAME)` would be an icon.
    const name = basename(Uri.parse(program.entry).path).replaceAll("$(", "\\$(");
    this.item.text = `$(package) ${name}`;
    this.item.tooltip = `Program: ${shortName(program.entry)}\n${reasons[program.chosenBy] ?? ""}`;
    this.item.show();
  }
}
