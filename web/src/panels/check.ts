import { type Answer, answersOf } from "../library/answers";
import { Status } from "../library/protocol";
import { fileName } from "../state";
import { count, element } from "../view/dom";
import { type Tone, verdict } from "../view/text";
import type { Panel } from "./panel";

interface Block extends Answer {
  name?: string;
}

const TONES: Record<number, Tone> = {
  [Status.yes]: "good",
  [Status.no]: "bad",
  [Status.badInput]: "bad",
};
const MARKS = { ok: "✓", error: "✗", limit: "?" };

export const check: Panel = {
  id: "check",
  title: "Check",
  controls: () => [],
  command: (state) => ({
    name: "check",
    options: {},
    inputs: [fileName(state, "answer")],
  }),
  async render(job) {
    if (!job.state.answer.trim()) return [];
    const outcome = await job.run({ json: true });
    const blocks = answersOf<Block>(outcome).filter(({ name }) => name);
    const right = blocks.filter(({ status }) => status === "ok").length;
    const chips = blocks.map(({ name, status }) =>
      element("span", `chip ${status}`, `${MARKS[status]} ${name}`),
    );
    const heading = `Correct: ${right} of ${count(blocks.length, "answer")}`;
    return [
      blocks.length > 0 &&
        verdict(
          TONES[outcome.status] ?? "unsure",
          element("h3", {}, heading),
          element("div", "chips", ...chips),
        ),
    ];
  },
  problemsLast: true,
  invitation:
    "Write a reduction or a derivation under Answer, and each line is checked as you type.",
};
