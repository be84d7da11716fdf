// Bundlers and servers disagree on how to ship a .wasm file, so the script carries it. Deflating it first keeps
// base64 from spoiling a server's own compression.

/** Set by scripts/bundle-web.cjs. */
declare const DEFLATED_MODULE: string;

export async function builtInModule(): Promise<object> {
  const text = atob(DEFLATED_MODULE);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = text.charCodeAt(index);
  return new Response(
    new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate')),
  ).arrayBuffer();
}
