/** What `src/ui/host.rs` calls. Workers have only the first two. */
interface Host {
  program(name: string): Promise<Response | ArrayBuffer>;
  startWorker(name: string): Worker;
  preview?(example: string): Promise<unknown>;
  oneFile?(): Promise<string>;
  keepForRescue?(name: string, file: Blob): void;
}

declare var elbowroom: Host;
declare var oneFileHost: (() => Host) | undefined;
declare function wasm_bindgen(options: { module_or_path: Promise<Response | ArrayBuffer> }): Promise<unknown>;
declare function importScripts(address: string): void;

/** `scripts/package` writes these in front of the service worker. Files come with their digests. */
declare const BUILD: string;
declare const FILES: Record<string, string>;
declare const POLICY: string;
