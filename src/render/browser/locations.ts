import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, posix, win32 } from "node:path";
import { isFile } from "../../io/files.js";

const UNIX_NAMES = [
  "chromium",
  "google-chrome-stable",
  "google-chrome",
  "microsoft-edge-stable",
  "microsoft-edge",
  "chromium-browser",
];
const MAC_APPS = ["Google Chrome", "Chromium", "Microsoft Edge"];
const WINDOWS_APPS = [
  "Google\\Chrome\\Application\\chrome.exe",
  "Chromium\\Application\\chrome.exe",
  "Microsoft\\Edge\\Application\\msedge.exe",
];

/** Every place where Chrome, Chromium or Edge is usually found, best first. */
export function browserLocations(platform: NodeJS.Platform, env: NodeJS.ProcessEnv, home: string): string[] {
  const paths = platform === "win32" ? win32 : posix;
  const inEach = (folders: readonly (string | undefined)[], names: readonly string[]): string[] =>
    names.flatMap((name) => folders.flatMap((folder) => (folder && paths.isAbsolute(folder) ? [paths.join(folder, name)] : [])));
  const searchPath = (env.PATH ?? "").split(paths.delimiter);
  if (platform === "win32") {
    const programFolders = [env.PROGRAMFILES, env["PROGRAMFILES(X86)"], env.LOCALAPPDATA];
    return [...inEach(searchPath, ["chrome.exe", "chromium.exe", "msedge.exe"]), ...inEach(programFolders, WINDOWS_APPS)];
  }
  if (platform === "darwin") {
    const apps = MAC_APPS.map((app) => `${app}.app/Contents/MacOS/${app}`);
    return [...inEach(searchPath, UNIX_NAMES), ...inEach(["/Applications", posix.join(home, "Applications")], apps)];
  }
  return [
    ...inEach([...searchPath, "/usr/bin", "/snap/bin"], UNIX_NAMES),
    "/opt/google/chrome/chrome",
    "/opt/microsoft/msedge/msedge",
  ];
}

/** Where `vitalbook setup` keeps a browser that it downloads. */
export function downloadFolder(): string {
  const cache = process.platform === "win32" ? process.env.LOCALAPPDATA : process.env.XDG_CACHE_HOME;
  return join(cache || join(homedir(), ".cache"), "vitalbook");
}

/** Holds the path of the browser that `setup` chose. It is written last, so a half-downloaded browser is never used. */
export function chosenBrowserFile(): string {
  return join(downloadFolder(), "browser.txt");
}

/** The browser that `setup` chose comes first, since it chooses only on request or when the usual one does not print. */
export function installedBrowsers(): string[] {
  const chosen = isFile(chosenBrowserFile()) ? [readFileSync(chosenBrowserFile(), "utf8").trim()] : [];
  return [...new Set([...chosen, ...browserLocations(process.platform, process.env, homedir())])].filter(isFile);
}
