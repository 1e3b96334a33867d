// All triples that have one term, with the asserted ones told from the inferred.

import { ask } from "./api.js";
import { address, counted, number, paged, tag } from "./dom.js";
import {
  outward,
  proofAddress,
  shorten,
  shortName,
  showPredicate,
  showTerm,
  showTriple,
  TYPE,
} from "./terms.js";

/** @typedef {import("./api.js").Term} Term */
/** @typedef {"subject" | "predicate" | "object"} Role */

/**
 * @param {string} id
 * @returns {Promise<import("./dom.js").View>}
 */
export async function termView(id) {
  const [{ term, occurs, description, members }, ...sections] = await Promise.all([
    ask("term", { term: id }),
    section(id, "subject", "What is said of it"),
    section(id, "predicate", "Where it is used"),
    section(id, "object", "What points to it"),
  ]);
  const title = shorten(term.label ?? shortName(term).replace(/^…/, ""), 200);
  const content = [
    tag("h1", {}, tag("bdi", {}, title)),
    tag("p", { class: "iri" }, outward(term.id)),
    description && tag("p", { class: "description" }, shorten(description, 700)),
    !occurs &&
      tag(
        "p",
        { class: "notice" },
        "No triple has this term. ",
        tag(
          "a",
          { href: address({ search: shortName(term).replace(/^.*[…:]/, "") }) },
          "Search for a like one",
        ),
        ".",
      ),
    members && showMembers(id, members),
    ...sections,
    sections.some((it) => it?.querySelector(".trivial")) && trivialSwitch(),
  ];
  return { title, content };
}

/** The style sheet does the hiding. */
function trivialSwitch() {
  const box = tag("input", { type: "checkbox", id: "with-trivial" });
  return tag(
    "label",
    { class: "switch" },
    box,
    " Also show what holds of anything, such as being a resource",
  );
}

/**
 * @param {string} id
 * @param {import("./api.js").Members} members
 */
function showMembers(id, members) {
  if (members.kind === "broken") return tag("p", { class: "notice warning" }, members.message);
  /** @param {number} offset */
  const load = async (offset) => {
    const next = (await ask("term", { term: id, offset })).members;
    return next && next.kind !== "broken" ? next.page : { items: [], more: false };
  };
  const list = tag("ol", { class: "members" });
  const more = paged(
    list,
    members.page,
    load,
    (item) => tag("li", {}, showTerm(item)),
    members.count,
  );
  const heading = `${counted(members.count, members.kind === "list" ? "item" : "member")}, in order`;
  return (
    members.count > 0 &&
    tag("section", {}, tag("h2", {}, heading), tag("div", { class: "card padded" }, list, more))
  );
}

/**
 * @param {string} term
 * @param {Role} role
 * @param {string} heading
 */
async function section(term, role, heading) {
  /** @param {number} offset */
  const load = (offset) => ask("groups", { term, role, offset });
  const first = await load(0);
  if (first.items.length === 0) return null;
  const list = tag("dl", { class: "card groups" });
  const more = paged(list, first, load, (group) => showGroup(term, role, group));
  return tag("section", { class: "statements" }, tag("h2", {}, heading), list, more);
}

/**
 * @param {string} term
 * @param {Role} role
 * @param {import("./api.js").Group} group
 */
function showGroup(term, role, { predicate, count, page }) {
  /** @param {number} offset */
  const load = (offset) => ask("values", { term, role, predicate: predicate.id, offset });
  // Hiding all of a long list would leave only its button.
  const isAllTrivial = page.more && page.items.every((it) => it.trivial);
  const list = tag("ul");
  const more = paged(
    list,
    page,
    load,
    (statement) => showStatement(role, isAllTrivial ? { ...statement, trivial: false } : statement),
    count,
  );
  const name = showPredicate(
    role === "object" && predicate.id === TYPE ? { ...predicate, name: "Instances" } : predicate,
  );
  const heading = tag("dt", {}, name, page.more && tag("span", { class: "total" }, number(count)));
  return tag("div", { class: "group" }, heading, tag("dd", {}, list, more));
}

/**
 * @param {Role} role
 * @param {import("./api.js").Statement} statement
 */
function showStatement(role, { triple, asserted, trivial, list }) {
  const [subject, , object] = triple;
  const value = {
    subject: () => (list ? showList(object, list) : showTerm(object)),
    predicate: () => showTriple(triple),
    object: () => showTerm(subject),
  }[role]();
  const origin = asserted
    ? tag("span", { class: "badge asserted" }, "asserted")
    : tag("a", { class: "badge inferred", href: proofAddress(triple) }, "inferred · why?");
  return tag("li", { class: trivial ? "trivial" : "" }, value, origin);
}

/**
 * @param {Term} head
 * @param {import("./api.js").Page<Term>} list
 */
function showList(head, { items, more }) {
  const rest = more && tag("a", { href: address({ term: head.id }) }, "Show the whole list");
  return tag(
    "div",
    {},
    tag("ol", { class: "members" }, ...items.map((it) => tag("li", {}, showTerm(it)))),
    rest,
  );
}
