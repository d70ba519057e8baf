// Keeps the state in links, and in the browser's storage.
import { serialize, type State, stateFrom } from "./state";

const LINK_START = "#state=";
const MOST_LINK_BYTES = 8 << 20;
const STORAGE_KEY = "rosser.state";

export async function linkTo(state: State): Promise<string> {
  const packed = new Blob([serialize(state)])
    .stream()
    .pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const code = btoa(Array.from(bytes, (b) => String.fromCharCode(b)).join(""))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "");
  return new URL(LINK_START + code, location.href).href;
}

/** A short link can unpack to a great deal. */
function limiter(): TransformStream<Uint8Array, Uint8Array> {
  let room = MOST_LINK_BYTES;
  return new TransformStream({
    transform(chunk, controller) {
      room -= chunk.length;
      if (room < 0) throw new Error("it holds too much");
      controller.enqueue(chunk);
    },
  });
}

export function isLink(hash: string): boolean {
  return hash.startsWith(LINK_START);
}

/** Throws if the link is damaged. */
export async function stateInLink(hash: string): Promise<State> {
  const code = hash.slice(LINK_START.length);
  const packed = atob(code.replaceAll("-", "+").replaceAll("_", "/"));
  const unpacked = new Blob([Uint8Array.from(packed, (c) => c.charCodeAt(0))])
    .stream()
    .pipeThrough(new DecompressionStream("deflate"))
    .pipeThrough(limiter());
  return stateFrom(await new Response(unpacked).json());
}

/** Returns whether it is kept: storage may be full, or forbidden. */
export function keep(key: string, value: string): boolean {
  try {
    // Each tab reloads its own work, and a new tab takes the latest.
    sessionStorage.setItem(key, value);
    localStorage.setItem(key, value);
    return true;
  } catch {
    return false;
  }
}

export function kept(key: string): string | null {
  try {
    return sessionStorage.getItem(key) ?? localStorage.getItem(key);
  } catch {
    return null;
  }
}

export function saveState(state: State): boolean {
  return keep(STORAGE_KEY, serialize(state));
}

export function savedState(): State | undefined {
  try {
    return stateFrom(JSON.parse(kept(STORAGE_KEY) ?? "null"));
  } catch {
    return undefined;
  }
}
