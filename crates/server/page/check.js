// The findings of `rdfs check`.

import { ask } from "./api.js";
import { counted, number, tag } from "./dom.js";
import { inWords } from "./rules.js";
import { showTriple } from "./terms.js";

/** @returns {Promise<import("./dom.js").View>} */
export async function checkView() {
  const { consistent, counts, findings } = await ask("check");
  const total = Object.values(counts).reduce((sum, count) => sum + count, 0);
  const verdict = consistent ? "The data is consistent." : "The data is inconsistent.";
  const tally =
    total > 0
      ? `There ${total === 1 ? "is" : "are"} ${counted(total, "finding")}.`
      : "Nothing in it looks like a mistake.";
  const sections = [...new Set(findings.map((it) => it.code))].map((code) => {
    const shown = findings.filter((it) => it.code === code);
    const left = counts[code] - shown.length;
    const rest = tag(
      "p",
      { class: "quiet" },
      `There are ${number(left)} more. `,
      tag("code", {}, "rdfs check --all"),
      " lists them.",
    );
    const heading = tag("h2", {}, code, tag("span", { class: "total" }, number(counts[code])));
    return tag("section", {}, heading, ...shown.map(showFinding), left > 0 && rest);
  });
  const summary = tag(
    "p",
    { class: `notice ${consistent ? "good" : "error"}` },
    tag("strong", {}, verdict),
    ` ${tally}`,
  );
  return { title: "Check", content: [tag("h1", {}, "Check"), summary, ...sections] };
}

/** @param {import("./api.js").Finding} finding */
function showFinding({ severity, rule, message, place, triples, omitted }) {
  const evidence = triples.map((triple) => tag("li", {}, showTriple(triple)));
  if (omitted > 0) {
    evidence.splice(
      evidence.length / 2,
      0,
      tag("li", { class: "quiet" }, `… ${number(omitted)} more …`),
    );
  }
  return tag(
    "article",
    { class: "card finding" },
    tag("div", { class: "reason" }, tag("span", { class: `badge ${severity}` }, severity), place),
    tag("p", {}, message),
    rule && tag("p", { class: "quiet" }, inWords(rule)),
    evidence.length > 0 && tag("ul", {}, ...evidence),
  );
}
