// A text in the fragment of a link, which no server sees. Later versions must go on reading this form:
// `#v1=`, and then the text as UTF-8, compressed by raw DEFLATE, in base64url without padding.

const PREFIX = "#v1=";
/** The most that a link may unpack to. */
const MOST_BYTES = 2 ** 20;

export async function fragmentFor(text: string): Promise<string> {
  const plain = new Blob([text]);
  if (plain.size > MOST_BYTES) throw new Error("This text is too long for a link. Download it and send the file.");
  const packed = await new Response(plain.stream().pipeThrough(new CompressionStream("deflate-raw"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Whether the fragment is meant to carry a text, in this version's form or in another. */
export function carriesText(fragment: string): boolean {
  return /^#v\d+=/.test(fragment);
}

/** It fails with a message for the user. */
export async function textOf(fragment: string): Promise<string> {
  if (!fragment.startsWith(PREFIX)) throw new Error("This link is from a later version of the playground.");
  const bytes = await unpack(fragment.slice(PREFIX.length)).catch(() => {
    throw new Error("This link is damaged. Perhaps its end was cut off.");
  });
  if (bytes.size > MOST_BYTES) throw new Error("The text of this link is too long: the limit is 1 MiB.");
  // The editor knows one kind of line end.
  return (await bytes.text()).replace(/\r\n?/g, "\n");
}

/** It stops a little past the limit. */
async function unpack(base64url: string): Promise<Blob> {
  const binary = atob(base64url.replaceAll("-", "+").replaceAll("_", "/"));
  const packed = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]);
  const reader = packed.stream().pipeThrough(new DecompressionStream("deflate-raw")).getReader();
  const pieces: BlobPart[] = [];
  for (let size = 0; size <= MOST_BYTES; ) {
    const { done, value } = await reader.read();
    if (done) break;
    pieces.push(value);
    size += value.length;
  }
  await reader.cancel();
  return new Blob(pieces);
}
