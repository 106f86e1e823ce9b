// Serves the built page under a sub-path, and opens it in headless Chromium.

import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import path from "node:path";
import { chromium } from "playwright-core";

export const ROOT = path.resolve(import.meta.dirname, "../..");
const SUB_PATH = "/some/folder/";
/** @type {Record<string, string>} */
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".wasm": "application/wasm",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

/** @returns {string} */
function findChromium() {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const candidates = names.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  const found = process.env.CHROMIUM ?? candidates.find((file) => existsSync(file));
  if (!found) throw new Error("Chromium was not found. Put it on PATH, or set CHROMIUM to the program.");
  return found;
}

/**
 * @param {{headers?: Record<string, string>}} [options] Headers for each response.
 */
export async function start({ headers = {} } = {}) {
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url ?? "", "http://localhost");
    const name = pathname.startsWith(SUB_PATH) ? pathname.slice(SUB_PATH.length) || "index.html" : "missing";
    const type = TYPES[path.extname(name)] ?? "application/octet-stream";
    readFile(path.join(ROOT, "dist", name)).then(
      (body) => response.writeHead(200, { "content-type": type, ...headers }).end(body),
      () => response.writeHead(404).end(),
    );
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(null)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  const url = `http://127.0.0.1:${port}${SUB_PATH}`;
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"],
  });
  return {
    /**
     * A new visitor. `problems` gathers console errors and requests that leave the page's folder.
     * @param {import("playwright-core").BrowserContextOptions} [options]
     */
    async visit(options = {}) {
      const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, ...options });
      context.setDefaultTimeout(60_000);
      /** @type {string[]} */
      const problems = [];
      context.on("console", (message) => message.type() === "error" && problems.push(message.text()));
      context.on("weberror", (event) => problems.push(String(event.error())));
      context.on("request", (request) => [url, "blob:"].some((start) => request.url().startsWith(start)) || problems.push(`asked for ${request.url()}`));
      const page = await context.newPage();
      await page.goto(url);
      return { page, problems };
    },
    async stop() {
      await browser.close();
      server.close();
    },
  };
}

/**
 * Waits until no solve is running.
 * @param {import("playwright-core").Page} page
 * @param {number} tasks How many the awaited project has.
 */
export async function ready(page, tasks) {
  const summary = page.locator(`[data-testid=summary][data-state=ready][data-tasks="${tasks}"]`);
  await summary.waitFor();
  return { makespan: Number(await summary.getAttribute("data-makespan")), text: await summary.innerText() };
}

/**
 * @param {import("playwright-core").Page} page
 * @param {string | object} file A path, or a project to save as one.
 */
export async function openFile(page, file) {
  const upload = { name: "made.json", mimeType: "application/json", buffer: Buffer.from(JSON.stringify(file)) };
  await page.locator("input[type=file]").first().setInputFiles(typeof file === "string" ? file : upload);
}
