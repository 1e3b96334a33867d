// Why a triple holds: a tree with the triple at the top, and under each step its premises.

import { ask } from "./api.js";
import { counted, tag } from "./dom.js";
import { inWords } from "./rules.js";
import { proofAddress, showTriple } from "./terms.js";

/** @typedef {import("./api.js").Step} Step */

/** A deeper branch is a link to a proof of its own, so that the tree keeps to the screen's width. */
const MOST_DEPTH = 8;

/**
 * @param {string} s
 * @param {URLSearchParams} parameters
 * @returns {Promise<import("./dom.js").View>}
 */
export async function proofView(s, parameters) {
  const steps = await ask("proof", {
    s,
    p: parameters.get("p") ?? "",
    o: parameters.get("o") ?? "",
  });
  const asserted = steps.filter((step) => step.rule === "asserted").length;
  const derived = steps.length - asserted;
  const grounds = asserted > 0 ? counted(asserted, "asserted triple") : "the axioms alone";
  const summary =
    derived > 0
      ? `It follows from ${grounds} in ${counted(derived, "step")}. Each triple stands above those that it follows from.`
      : "The input states it, so it needs no proof.";
  const tree = tag("ul", { class: "proof" }, branch(steps, steps.length - 1, 0, new Set()));
  return {
    title: "Why it holds",
    content: [tag("h1", {}, "Why it holds"), tag("p", { class: "quiet" }, summary), tree],
  };
}

/**
 * @param {Step[]} steps
 * @param {number} at
 * @param {number} depth
 * @param {Set<number>} drawn The steps whose premises already stand in the tree.
 * @returns {HTMLElement}
 */
function branch(steps, at, depth, drawn) {
  const { triple, rule, premises } = steps[at];
  const kind = rule === "asserted" ? "asserted" : "inferred";
  const reason = tag(
    "div",
    { class: "reason" },
    tag("span", { class: `badge ${kind}` }, rule),
    inWords(rule),
  );
  const item = tag(
    "li",
    {},
    tag("div", { class: `card step ${kind}` }, showTriple(triple), reason),
  );
  // A literal as a subject is only a step on the way, which has no address.
  const hasAddress = ["iri", "blank"].includes(triple[0].kind) && triple[1].kind === "iri";
  if (premises.length === 0) return item;
  if (drawn.has(at)) {
    reason.append(tag("em", {}, "Its proof is above."));
  } else if (depth >= MOST_DEPTH && hasAddress) {
    reason.append(tag("a", { href: proofAddress(triple) }, "Go on with its proof"));
  } else if (depth >= 8 * MOST_DEPTH) {
    reason.append(tag("em", {}, "Its proof is too deep to draw."));
  } else {
    drawn.add(at);
    item.append(
      tag("ul", {}, ...premises.map((premise) => branch(steps, premise, depth + 1, drawn))),
    );
  }
  return item;
}
