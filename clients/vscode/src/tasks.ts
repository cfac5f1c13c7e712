// Runs `smelt` in a terminal, without a shell.

import { ProcessExecution, Task, tasks, TaskScope, workspace } from "vscode";

import { Action, Command } from "./server";

// Resolves when the command has ended.
export async function runInTerminal(
  action: Action,
  { command, args }: Command,
  cwd: string,
): Promise<void> {
  // VS Code replaces these in a task, and has no way to quote them.
  const unsafe = [command, cwd, ...args].find((word) => /\$\{.*\}/s.test(word));
  if (unsafe !== undefined) {
    throw new Error(`VS Code would take a part of ${unsafe} for a variable. Use a terminal.`);
  }
  // The command line reads what is on disk.
  if (!(await workspace.saveAll(false))) {
    throw new Error("A file could not be saved, so the program was not run.");
  }
  const task = new Task(
    { type: "smelt", action },
    TaskScope.Workspace,
    action,
    "smelt",
    new ProcessExecution(command, args, { cwd }),
  );
  task.presentationOptions = { clear: true, showReuseMessage: false };
  const execution = await tasks.executeTask(task);
  return new Promise((resolve) => {
    const listener = tasks.onDidEndTaskProcess((ended) => {
      if (ended.execution === execution) {
        listener.dispose();
        resolve();
      }
    });
  });
}
