// The terms whose label or IRI has some text.

import { ask } from "./api.js";
import { paged, tag } from "./dom.js";
import { showPredicate, showTerm } from "./terms.js";

/**
 * @param {string} text
 * @returns {Promise<import("./dom.js").View>}
 */
export async function searchView(text) {
  /** @param {number} offset */
  const load = (offset) => ask("search", { text, offset });
  const first = await load(0);
  const list = tag("ul", { class: "card results" });
  const more = paged(list, first, load, ({ term, type }) =>
    tag(
      "li",
      {},
      tag(
        "div",
        {},
        showTerm(term),
        term.name === term.id && tag("div", { class: "iri" }, term.id),
      ),
      type && tag("span", { class: "kind" }, showPredicate(type)),
    ),
  );
  const none = tag(
    "p",
    { class: "quiet" },
    "No label or IRI has this text. Try a shorter part of it.",
  );
  const title = `Terms with “${text}”`;
  return { title, content: [tag("h1", {}, title), first.items.length > 0 ? list : none, more] };
}
