/** What the page's program calls, through `crates/host/src/scripts.rs`. */
interface Host {
  program(name: string): Promise<Response | ArrayBuffer>;
  startWorker(name: string): Worker;
  preview(example: string): Promise<unknown>;
  oneFile(): Promise<string>;
  keepForRescue?(name: string, file: Blob): void;
}

declare var elbowroom: Host;
declare var oneFileHost: (() => Host) | undefined;
declare function wasm_bindgen(options: { module_or_path: Promise<Response | ArrayBuffer> }): Promise<unknown>;
declare function importScripts(address: string): void;

/** `scripts/package` writes these in front of the service worker. `FILES` gives the digest of each file by its name. */
declare const BUILD: string;
declare const FILES: Record<string, string>;
declare const POLICY: string;
