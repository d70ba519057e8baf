import { type Answer, answersOf } from "../library/answers";
import { Status } from "../library/protocol";
import { BLANK, type State } from "../state";
import { menu } from "../view/controls";
import { button, element } from "../view/dom";
import { code, verdict } from "../view/text";
import { type Command, type Panel, systemChoices, withOptions } from "./panel";

interface Finding extends Answer {
  counterexample?: string;
  property?: string;
}

function command(state: State): Command {
  const { claim, claimTyping, claimOne, claimOther, seed } = state;
  const systems =
    claim === "safety" ? [claimTyping, claimOne] : [claimOne, claimOther];
  return { name: "falsify", options: { seed }, inputs: [claim, ...systems] };
}

export const falsify: Panel = {
  id: "falsify",
  title: "Falsify",
  command,
  controls(state, systems) {
    const semantics = systemChoices(BLANK, systems, "step", "eval");
    const claim = menu("claim", "Test the", [
      ["safety", "safety"],
      ["agreement", "agreement"],
    ]);
    if (state.claim !== "safety")
      return [
        claim,
        menu("claimOne", "of", semantics),
        menu("claimOther", "and", semantics),
      ];
    const typing = menu(
      "claimTyping",
      "of",
      systemChoices(BLANK, systems, "type"),
    );
    return [claim, typing, menu("claimOne", "under", semantics)];
  },
  async render(job) {
    const { status, outputs } = await job.run({});
    if (!outputs.length) return [];
    const report = element("pre", "card padded scrolls", outputs.join(""));
    const seed = `${(Number(job.state.seed) || 0) + 1}`;
    const again = button("Try other terms", () => job.update({ seed }));
    if (status !== Status.no) {
      const heading = element("h3", {}, "No counterexample was found");
      const tone = status === Status.yes ? "good" : "unsure";
      return [verdict(tone, heading, element("div", {}, again)), report];
    }
    // The same seed finds the same term.
    const found = await job.consult(
      withOptions(command(job.state), { json: true }),
    );
    const { counterexample = "", property = "the claim" } =
      answersOf<Finding>(found)[0] ?? {};
    const open = button("Open as the program", () =>
      job.replace({
        program: counterexample,
        language: "lam",
        file: "program",
      }),
    );
    return [
      verdict(
        "bad",
        element("h3", {}, `This program breaks ${property}`),
        code(counterexample, "term result"),
        element("div", "choices", open, again),
      ),
      report,
    ];
  },
};
