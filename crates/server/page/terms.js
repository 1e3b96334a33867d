// Terms and triples, as they stand in every view.

import { address, tag } from "./dom.js";

/** @typedef {import("./api.js").Term} Term */
/** @typedef {import("./api.js").Triple} Triple */

export const TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";
const LONGEST_TEXT = 400;

/**
 * The name, without a namespace that has no prefix.
 * @param {Term} term
 */
export function shortName({ kind, id, name }) {
  if (kind !== "iri" || name !== id) return name;
  // A last part without a word in it, such as a number, needs the one before to mean anything.
  const parts = id.match(/[^/#]+[/#]?/g) ?? [];
  const count = /\p{L}{3}/u.test(parts.at(-1) ?? "") ? 1 : 2;
  return parts.length > count + 1 ? `…${parts.slice(-count).join("")}` : id;
}

/**
 * Whether the label says more than the name does.
 * @param {Term} term
 */
function hasOwnLabel({ label, name }) {
  /** @param {string} text */
  const letters = (text) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  return Boolean(label) && !letters(name).endsWith(letters(label ?? "") || "\0");
}

/**
 * @param {Term} term
 * @returns {HTMLElement}
 */
export function showTerm(term) {
  if (term.kind === "literal") return showLiteral(term);
  if (term.parts) return tag("span", { class: "quoted" }, "«", showTriple(term.parts), "»");
  const link = tag("a", { href: address({ term: term.id }), title: term.id, class: "term" });
  if (term.kind === "blank") {
    link.append(tag("bdi", { class: "blank" }, `[${shorten(term.label ?? term.name, 80)}]`));
    if (term.label) link.append(" ", tag("small", {}, term.name));
  } else if (hasOwnLabel(term)) {
    link.append(
      tag("bdi", {}, shorten(term.label ?? "", 80)),
      " ",
      tag("small", {}, shortName(term)),
    );
  } else {
    const [, prefix, local] = shortName(term).match(/^([\w.-]*:(?!\/)|…)?(.*)$/s) ?? [];
    link.append(tag("span", { class: "prefix" }, prefix), tag("bdi", {}, local));
  }
  return link;
}

/**
 * A predicate goes by its name alone, since its label would stand between the other two terms.
 * @param {Term} term
 */
export function showPredicate(term) {
  const shown = showTerm({ ...term, label: term.kind === "iri" ? null : term.label });
  if (term.label) shown.title = `${term.label}\n${term.id}`;
  return shown;
}

/** @param {Triple} triple */
export function showTriple([subject, predicate, object]) {
  const verb = showPredicate(predicate.id === TYPE ? { ...predicate, name: "is a" } : predicate);
  verb.classList.add("verb");
  return tag("span", { class: "triple" }, showTerm(subject), " ", verb, " ", showTerm(object));
}

/** @param {Triple} triple */
export function proofAddress([s, p, o]) {
  return address({ why: s.id, p: p.id, o: o.id });
}

/**
 * A link out of the page, for a web address alone.
 * @param {string} iri
 */
export function outward(iri) {
  if (!/^https?:\/\//i.test(iri)) return tag("span", {}, iri);
  return tag(
    "a",
    { href: iri, rel: "noreferrer noopener", target: "_blank", class: "outward" },
    iri,
  );
}

/** @param {Term} term */
function showLiteral({ name, suffix }) {
  const text = tag("bdi", {}, `“${shorten(name, LONGEST_TEXT)}”`);
  const literal = tag(
    "span",
    { class: "literal" },
    text,
    suffix && " ",
    suffix && tag("small", {}, suffix),
  );
  if (name.length > LONGEST_TEXT) {
    const button = tag("button", { type: "button", class: "link" }, "Show all");
    button.addEventListener("click", () => {
      text.textContent = `“${name}”`;
      button.remove();
    });
    literal.append(" ", button);
  }
  return literal;
}

/**
 * @param {string} text
 * @param {number} most
 */
export function shorten(text, most) {
  return text.length > most ? `${text.slice(0, most).replace(/\p{Cs}$/u, "")}…` : text;
}
