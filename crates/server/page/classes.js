// The first view: how much there is, and the tree of classes.

import { ask } from "./api.js";
import { address, counted, fill, number, paged, problem, tag } from "./dom.js";
import { showTerm } from "./terms.js";

/** @typedef {import("./api.js").Class} Class */

/** Classes are opened level by level until about this many show. */
const ROWS_AT_FIRST = 30;

/**
 * @param {string} _
 * @param {URLSearchParams} parameters
 * @returns {Promise<import("./dom.js").View>}
 */
export async function classesView(_, parameters) {
  const overview = await ask("overview");
  const withEmpty = parameters.has("empty") || !overview.hasInstances;
  const tree = new Tree(withEmpty);
  const top = await tree.branch("");
  await tree.openSome();

  /** @type {[string, string][]} */
  const figures = [
    [number(overview.asserted), "triples asserted"],
    [number(overview.inferred), "triples inferred"],
    [number(overview.classes), overview.classes === 1 ? "class" : "classes"],
    [overview.rules, "rules"],
  ];
  const toggle = withEmpty
    ? tag("a", { href: "./" }, "Hide those without instances")
    : tag("a", { href: address({ empty: "" }) }, "Show those without instances too");
  const content = [
    tag("h1", {}, overview.title),
    tag(
      "dl",
      { class: "figures" },
      ...figures.map(([value, name]) =>
        tag("div", { class: "card" }, tag("dt", {}, name), tag("dd", {}, value)),
      ),
    ),
    tag("div", { class: "heading" }, tag("h2", {}, "Classes"), overview.hasInstances && toggle),
    overview.classes === 0
      ? tag(
          "p",
          { class: "quiet" },
          "The data has no class of its own. Search for a term, or write a query.",
        )
      : tag("div", { class: "card tree" }, tag("div", { class: "legend" }, "instances"), top),
  ];
  return { title: overview.title, content };
}

class Tree {
  /** @param {boolean} withEmpty */
  constructor(withEmpty) {
    /** @type {Record<string, string>} */
    this.filter = withEmpty ? { empty: "" } : {};
    this.rows = 0;
    this.most = 0;
    /** @type {{ size: number, open: () => Promise<void> }[]} */
    this.closed = [];
  }

  async openSome() {
    for (const { size, open } of this.closed) {
      if (this.rows + size <= ROWS_AT_FIRST) await open();
    }
  }

  /**
   * The classes right below one, or those at the top.
   * @param {string} parent
   * @param {number} [total]
   */
  async branch(parent, total) {
    /** @param {number} offset */
    const load = (offset) => ask("classes", { ...this.filter, parent, offset });
    const list = tag("ul");
    return tag(
      "div",
      {},
      list,
      paged(list, await load(0), load, (it) => this.row(it), total),
    );
  }

  /**
   * @param {Class} entry
   * @returns {HTMLElement}
   */
  row({ term, instances, direct, children }) {
    this.rows += 1;
    this.most = Math.max(this.most, instances);
    const bar = tag("span");
    bar.style.width = instances ? `max(2px, ${(100 * instances) / this.most}%)` : "0";
    const title = `${counted(instances, "instance")}, ${number(direct)} of them in no subclass`;
    const count = tag(
      "span",
      { class: "count", title },
      number(instances),
      tag("span", { class: "meter" }, bar),
    );
    const below = tag("div", { class: "below" });
    const opener =
      children > 0 ? this.opener(term, children, below) : tag("span", { class: "opener" });
    return tag("li", {}, tag("div", { class: "row" }, opener, showTerm(term), count), below);
  }

  /**
   * @param {import("./api.js").Term} term
   * @param {number} size
   * @param {HTMLElement} below
   */
  opener(term, size, below) {
    const label = `Subclasses of ${term.label ?? term.name}`;
    const button = tag("button", {
      type: "button",
      class: "opener",
      "aria-expanded": "false",
      "aria-label": label,
    });
    const toggle = async () => {
      below.hidden = button.ariaExpanded === "true";
      button.ariaExpanded = String(!below.hidden);
      if (!below.hidden && !below.querySelector("ul")) {
        fill(below, [await this.branch(term.id, size).catch(problem)]);
      }
    };
    button.addEventListener("click", toggle);
    this.closed.push({ size, open: toggle });
    return button;
  }
}
