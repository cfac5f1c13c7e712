// How `smelt` is started. This needs no editor, so tests start it in the same way.

import { extname, resolve } from "node:path";
import { pathToFileURL } from "node:url";

export interface Settings {
  path: string;
  entry: string;
  flags: string[];
  arguments: string[];
}

export interface Command {
  command: string;
  args: string[];
}

export interface Launch extends Command {
  initializationOptions: { entry?: string; programNotifications: boolean };
}

export type Action = "run" | "watch" | "profile";

function programOf(settings: Settings, folder: string): string {
  return settings.path.includes("/") ? resolve(folder, settings.path) : settings.path;
}

export function launchFor(settings: Settings, folder: string, profile?: string): Launch {
  const entry = pathToFileURL(resolve(folder, settings.entry)).href;
  return {
    command: programOf(settings, folder),
    args: ["lsp", ...settings.flags, ...(profile ? ["--profile", profile] : [])],
    initializationOptions: { programNotifications: true, ...(settings.entry ? { entry } : {}) },
  };
}

// Where `smelt profile` leaves it.
export function profileOf(entry: string): string {
  return entry.slice(0, entry.length - extname(entry).length) + ".prof";
}

// `entry` is an absolute path.
export function commandFor(
  action: Action,
  entry: string,
  settings: Settings,
  folder: string,
): Command {
  const words = action === "watch" ? ["run", "--watch"] : [action];
  return {
    command: programOf(settings, folder),
    args: [...words, ...settings.flags, entry, "--", ...settings.arguments],
  };
}
