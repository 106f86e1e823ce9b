// Keeps a whole build for use with no connection. `crates/page/src/saving/offline.rs` registers it.
//
// Each build's programs lie in a folder of their own, so a page that is open goes on with the build that it began with.
"use strict";

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const { scope } = worker.registration;
const PREFIX = `elbowroom ${scope} `;

/** The installation fails as a whole if any file is missing, or is not of this build. */
async function install() {
  const requests = Object.entries(FILES).map(([name, integrity]) => new Request(name, { integrity, cache: "no-cache" }));
  await (await caches.open(PREFIX + BUILD)).addAll(requests);
  await worker.skipWaiting();
}

/** Each open page holds the lock of its build, so a build whose lock is free is no longer in use. */
async function dropUnusedBuilds() {
  const { held = [] } = await navigator.locks.query();
  if (worker.registration.installing || worker.registration.waiting) return;
  const kept = [BUILD, ...held.map(({ name = "" }) => name.replace("elbowroom ", ""))].map((build) => PREFIX + build);
  const unused = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && !kept.includes(name));
  await Promise.all(unused.map((name) => caches.delete(name)));
}

/** @param {Request} request */
async function answer(request) {
  const address = request.url.replace(/[?#].*/, "").replace(/\/index\.html$/, "/");
  const options = { ignoreVary: true };
  const found = (await caches.match(address, { ...options, cacheName: PREFIX + BUILD })) ?? (await caches.match(address, options));
  if (!found) return fetch(request);
  if (request.destination !== "worker") return found;
  // A worker takes its policy from a header, which static hosts cannot set.
  const headers = new Headers(found.headers);
  headers.set("content-security-policy", POLICY);
  return new Response(found.body, { headers });
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("message", (event) => {
  event.source?.postMessage(BUILD);
  event.waitUntil(dropUnusedBuilds());
});
worker.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(scope)) event.respondWith(answer(event.request));
});
