// Shows the view that the address names, and follows links without loading the page again.

import { abortRequests } from "./api.js";
import { checkView } from "./check.js";
import { classesView } from "./classes.js";
import { address, fill, problem, tag } from "./dom.js";
import { proofView } from "./proof.js";
import { queryView } from "./query.js";
import { searchView } from "./search.js";
import { termView } from "./term.js";

/** @typedef {(value: string, all: URLSearchParams) => Promise<import("./dom.js").View>} Viewer */

/** @type {Record<string, Viewer>} */
const VIEWS = {
  term: termView,
  why: proofView,
  search: searchView,
  query: queryView,
  check: checkView,
};
/** So many views are kept as they were left, with what was opened in them, for Back and Forward. */
const MOST_KEPT = 20;

const main = /** @type {HTMLElement} */ (document.querySelector("main"));
const search = /** @type {HTMLInputElement} */ (document.querySelector("header input"));
/** @type {Map<string, { title: string, nodes: Node[], scroll: number }>} */
const kept = new Map();
/** Names the entry of the history whose view is on the screen or is being made. */
let current = "";
let shownSearch = "";

function keepCurrent() {
  if (current && !main.ariaBusy && !main.querySelector(".working")) {
    kept.delete(current);
    kept.set(current, { title: document.title, nodes: [...main.childNodes], scroll: scrollY });
  }
  [...kept.keys()].slice(0, -MOST_KEPT).forEach((key) => kept.delete(key));
}

async function show() {
  const isFirst = !current;
  keepCurrent();
  abortRequests();
  const key = (current = history.state ?? String(Math.random()));
  history.replaceState(key, "");
  shownSearch = location.search;

  const parameters = new URLSearchParams(location.search);
  const name = Object.keys(VIEWS).find((it) => parameters.has(it));
  search.value = parameters.get("search") ?? "";
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.getAttribute("data-view") === (name ?? "classes") ? "page" : null;
  }
  const earlier = kept.get(key);
  if (earlier) {
    document.title = earlier.title;
    fill(main, earlier.nodes);
  } else {
    main.ariaBusy = "true";
    const viewer = name ? VIEWS[name] : classesView;
    const view = await viewer(parameters.get(name ?? "") ?? "", parameters).catch((error) => ({
      title: "No answer",
      content: [tag("h1", {}, "No answer"), problem(error)],
    }));
    if (key !== current) return;
    document.title = `${view.title} · rdfs`;
    fill(main, view.content);
  }
  main.ariaBusy = null;
  const wanted = main.querySelector("textarea") ?? (isFirst ? null : main);
  wanted?.focus({ preventScroll: true });
  scrollTo(0, earlier?.scroll ?? 0);
}

/** @param {string} url */
function go(url) {
  const isSame = new URL(url, location.href).href === location.href;
  history[isSame ? "replaceState" : "pushState"](null, "", url);
  show();
}

document.addEventListener("click", (event) => {
  const link = event.target instanceof Element ? event.target.closest("a") : null;
  const isPlain = !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);
  if (link && isPlain && !link.target && !link.hash && link.origin === location.origin) {
    event.preventDefault();
    go(link.href);
  }
});

document.addEventListener("submit", (event) => {
  const form = /** @type {HTMLFormElement} */ (event.target);
  if (form.method === "get") {
    event.preventDefault();
    const fields = [...new FormData(form)].map(([name, value]) => [name, String(value)]);
    go(address(Object.fromEntries(fields)));
  }
});

document.addEventListener("keydown", (event) => {
  if (event.key === "/" && !document.activeElement?.matches("input, textarea")) {
    event.preventDefault();
    search.select();
  }
});

// A link within the view makes an entry too, which has no state and needs no new view.
addEventListener("popstate", () => {
  if (history.state || location.search !== shownSearch) show();
});
history.scrollRestoration = "manual";
show();
