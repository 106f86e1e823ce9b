// Serves the built page under a sub-path, and opens it in headless Chromium, or with BROWSER=firefox in Firefox.

import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import path from "node:path";
import { chromium, firefox } from "playwright-core";

export const ROOT = path.resolve(import.meta.dirname, "../..");
const SUB_PATH = "/some/folder/";
/** @type {Record<string, string>} */
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".json": "application/json",
  ".wasm": "application/wasm",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".webmanifest": "application/manifest+json",
};

export const IS_FIREFOX = process.env.BROWSER === "firefox";
/** The folder for Firefox's downloads. Tests look there, because Firefox does not tell Playwright of a download. */
export const DOWNLOADS = path.join(tmpdir(), `elbowroom-downloads-${process.pid}`);

/** @type {(variable: string, names: string[]) => string} */
function findProgram(variable, names) {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const candidates = names.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  const found = process.env[variable] ?? candidates.find((file) => existsSync(file));
  if (!found) throw new Error(`${names[0]} was not found. Put it on PATH, or set ${variable} to the program.`);
  return found;
}

function launch() {
  if (IS_FIREFOX) {
    // This channel drives a stock Firefox, through WebDriver BiDi. Playwright 1.65 sends a command that Firefox 153 lacks.
    const executablePath = findProgram("FIREFOX", ["firefox-esr", "firefox"]);
    return firefox.launch({ channel: "moz-firefox", executablePath, downloadsPath: DOWNLOADS, firefoxUserPrefs: { "ui.prefersReducedMotion": 1 } });
  }
  const executablePath = findProgram("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]);
  return chromium.launch({ executablePath, args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"] });
}

/**
 * Starts a server and a browser.
 * @param {{headers?: Record<string, string>}} [options] Headers for each response.
 */
export async function start({ headers = {} } = {}) {
  let folder = path.join(ROOT, "dist");
  /** @type {string[]} */
  const requests = [];
  /** @type {{names: RegExp, until?: Promise<unknown>}} */
  let held = { names: /^$/ };
  const server = createServer(async (request, response) => {
    requests.push(request.url ?? "");
    const { pathname } = new URL(request.url ?? "", "http://localhost");
    const name = pathname.startsWith(SUB_PATH) ? pathname.slice(SUB_PATH.length) || "index.html" : "missing";
    const type = TYPES[path.extname(name)] ?? "application/octet-stream";
    if (held.names.test(name) && (await held.until) === "cut") return void response.destroy();
    readFile(path.join(folder, name)).then(
      (body) => response.writeHead(200, { "content-type": type, ...headers }).end(body),
      () => response.writeHead(404).end(),
    );
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(null)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  const url = `http://127.0.0.1:${port}${SUB_PATH}`;
  const browser = await launch();
  function unplug() {
    server.close();
    server.closeAllConnections();
  }
  return {
    url,
    /** The addresses that the server has been asked for. */
    requests,
    unplug,
    /**
     * Delays the files with these names until the function that it returns is called. If that is given "cut", they fail.
     * @param {RegExp} names
     */
    holdBack(names) {
      /** @type {(outcome?: "cut") => void} */
      let release = () => {};
      held = { names, until: new Promise((resolve) => (release = resolve)) };
      return release;
    },
    /** @param {string} other The folder of another build, which is served from now on. */
    serve: (other) => void (folder = other),
    /**
     * Opens the page in a new profile. `problems` gathers console errors and requests that leave the page's folder.
     * Unless the options allow it, no service worker fetches the whole program in the background.
     * @param {import("playwright-core").BrowserContextOptions} [options]
     * @param {string} [address]
     */
    async visit(options = {}, address = url) {
      const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, serviceWorkers: "block", ...options });
      context.setDefaultTimeout(60_000);
      /** @type {string[]} */
      const problems = [];
      const own = [url, address.replace(/#.*/, ""), "blob:", "data:"];
      context.on("console", (message) => message.type() === "error" && problems.push(message.text()));
      context.on("weberror", (event) => problems.push(String(event.error())));
      context.on("request", (request) => own.some((start) => request.url().startsWith(start)) || problems.push(`asked for ${request.url()}`));
      const page = await context.newPage();
      await page.goto(address);
      return { page, problems };
    },
    async stop() {
      await browser.close();
      unplug();
    },
  };
}

/**
 * Waits until no solve is running.
 * @param {import("playwright-core").Page} page
 * @param {number} tasks The number of tasks in the project to wait for.
 */
export async function ready(page, tasks) {
  const summary = page.locator(`[data-testid=summary][data-state=ready][data-tasks="${tasks}"]`);
  await summary.waitFor();
  return { makespan: Number(await summary.getAttribute("data-makespan")), text: await summary.innerText() };
}

/**
 * @param {import("playwright-core").Page} page
 * @param {string | object} file The path of a file, or a project to upload as one.
 */
export async function openFile(page, file) {
  const upload = { name: "made.json", mimeType: "application/json", buffer: Buffer.from(JSON.stringify(file)) };
  await page.locator("input[type=file]").first().setInputFiles(typeof file === "string" ? file : upload);
}
