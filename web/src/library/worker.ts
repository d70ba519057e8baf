// Runs the library; wasm/bridge.c is the other side. Each call gets an instance
// of its own, since that is the only way to give its memory back.
import {
  ConsoleStdout,
  File,
  PreopenDirectory,
  WASI,
} from "@bjorn3/browser_wasi_shim";
import {
  type Call,
  givenOptions,
  type Message,
  type Outcome,
  Status,
  trouble,
} from "./protocol";

const MOST_OUTPUT_BYTES = 32 << 20;
const MOST_PROBLEMS = 100;

interface Bridge {
  memory: WebAssembly.Memory;
  allocate(size: number): number;
  run(words: number, options: number, inputs: number, columns: number): number;
}

const encoder = new TextEncoder();
const decoder = new TextDecoder();

function systemFor(call: Call): WASI {
  const streams = [0, 1, 2].map(() => new ConsoleStdout(() => undefined));
  const files = Object.entries(call.files).map(
    ([name, text]) => [name, new File(encoder.encode(text))] as const,
  );
  const root = new PreopenDirectory("/", new Map(files));
  return new WASI([], [], [...streams, root], { debug: false });
}

function receivers(outcome: Outcome, memory: () => WebAssembly.Memory) {
  const bytesAt = (address: number) => {
    const rest = new Uint8Array(memory().buffer, address >>> 0);
    return rest.subarray(0, address ? rest.indexOf(0) : 0);
  };
  const textAt = (address: number) => decoder.decode(bytesAt(address));
  let room = MOST_OUTPUT_BYTES;
  return {
    output(address: number) {
      const bytes = bytesAt(address);
      room -= bytes.length;
      if (room < 0) throw new Error("the answer is too large for a page");
      outcome.outputs.push(decoder.decode(bytes));
    },
    problem(
      warning: number,
      status: number,
      message: number,
      hint: number,
      file: number,
      line: number,
      column: number,
      width: number,
    ) {
      if (outcome.problems.length >= MOST_PROBLEMS) return;
      outcome.problems.push({
        ...{ warning: warning !== 0, status, line, column, width },
        ...{ message: textAt(message), hint: textAt(hint), file: textAt(file) },
      });
    },
  };
}

function start(bridge: Bridge, call: Call): number {
  const options = givenOptions(call.options);
  const words = [
    call.command,
    ...options.flatMap(([name, value]) => [
      name,
      value === true ? "" : `=${value}`,
    ]),
    ...call.inputs,
  ];
  const bytes = encoder.encode(
    words.map((word) => `${word.replaceAll("\0", "")}\0`).join(""),
  );
  const address = bridge.allocate(bytes.length);
  new Uint8Array(bridge.memory.buffer).set(bytes, address);
  return bridge.run(address, options.length, call.inputs.length, call.columns);
}

async function run({ module, call }: Message): Promise<Outcome> {
  const outcome: Outcome = {
    status: Status.noVerdict,
    outputs: [],
    problems: [],
  };
  try {
    const system = systemFor(call);
    const instance: WebAssembly.Instance = await WebAssembly.instantiate(
      module,
      {
        wasi_snapshot_preview1: system.wasiImport,
        page: receivers(outcome, () => bridge.memory),
      },
    );
    const bridge = instance.exports as unknown as Bridge;
    system.initialize({ exports: bridge });
    outcome.status = start(bridge, call);
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    outcome.problems.push(
      trouble(reason, "the rosser command has more room than a browser"),
    );
  }
  return outcome;
}

self.onmessage = async (event: MessageEvent<Message>) => {
  self.postMessage(await run(event.data));
};
