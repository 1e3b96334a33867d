// A box for SPARQL, examples made from the data, and the answer.

import { abortRequests, ask } from "./api.js";
import { address, counted, fill, paged, problem, tag } from "./dom.js";
import { showTerm } from "./terms.js";

const DOWNLOADS = {
  rows: { csv: "CSV", tsv: "TSV", json: "JSON" },
  triples: { ttl: "Turtle", nt: "N-Triples", jsonld: "JSON-LD" },
};

/**
 * @param {string} query
 * @returns {Promise<import("./dom.js").View>}
 */
export async function queryView(query) {
  const examples = await ask("examples");
  const text = query || examples[0].text;
  const rows = String(Math.min(24, Math.max(7, text.split("\n").length + 1)));
  const box = tag(
    "textarea",
    { name: "query", rows, "aria-label": "SPARQL query", spellcheck: "false", required: "" },
    text,
  );
  const endpoint = tag("code", {}, new URL("sparql", location.href).href);
  const form = tag(
    "form",
    { class: "query" },
    box,
    tag(
      "div",
      { class: "actions" },
      tag("button", { class: "primary" }, "Run"),
      tag(
        "span",
        { class: "quiet" },
        "or Ctrl+Enter. The input’s prefixes are declared. Programs can ask ",
        endpoint,
      ),
    ),
  );
  box.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  });
  const links = examples.map((it) => tag("a", { href: address({ query: it.text }) }, it.title));
  const output = tag("section", { "aria-live": "polite" });
  if (query) run(query, output);
  const content = [
    tag("h1", {}, "Query"),
    tag("div", { class: "examples" }, ...links),
    form,
    output,
  ];
  return { title: "Query", content };
}

/**
 * @param {string} query
 * @param {HTMLElement} output
 */
async function run(query, output) {
  const stop = tag("button", { type: "button" }, "Stop");
  stop.addEventListener("click", abortRequests);
  fill(output, [tag("p", { class: "quiet working" }, "Running… ", stop)]);
  try {
    const answer = await ask("query", { query });
    const warnings = answer.warnings.map((text) => tag("pre", { class: "notice warning" }, text));
    fill(output, [...warnings, ...showAnswer(query, answer)]);
  } catch (error) {
    const isStopped = error instanceof DOMException && error.name === "AbortError";
    fill(output, [isStopped ? tag("p", { class: "quiet" }, "Stopped.") : problem(error)]);
  }
}

/**
 * @param {string} query
 * @param {import("./api.js").Answer} answer
 */
function showAnswer(query, { kind, columns, seconds, page }) {
  if (kind === "yes" || kind === "no")
    return [tag("p", { class: "card verdict" }, kind === "yes" ? "Yes" : "No")];
  const size = `${page.more ? "More than " : ""}${counted(page.items.length, kind.slice(0, -1))}`;
  const time = seconds < 1 ? `${Math.ceil(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`;
  const buttons = Object.entries(DOWNLOADS[kind]).map(([value, name]) =>
    tag("button", { name: "download", value }, name),
  );
  const download = tag(
    "form",
    { method: "post", action: "sparql", class: "actions" },
    tag("input", { type: "hidden", name: "query", value: query }),
    tag("span", { class: "quiet" }, "Download as"),
    ...buttons,
  );
  const heading = tag(
    "div",
    { class: "heading" },
    tag("h2", {}, size, tag("span", { class: "total" }, time)),
    page.items.length > 0 && download,
  );
  if (page.items.length === 0) return [heading];

  const body = tag("tbody");
  /** @param {number} offset */
  const load = async (offset) => (await ask("query", { query, offset })).page;
  const more = paged(body, page, load, (row) =>
    tag("tr", {}, ...row.map((cell) => tag("td", {}, cell && showTerm(cell)))),
  );
  const head = tag(
    "thead",
    {},
    tag("tr", {}, ...columns.map((name) => tag("th", { scope: "col" }, name))),
  );
  return [
    heading,
    tag("div", { class: "card scroll", tabindex: "0" }, tag("table", {}, head, body)),
    more,
  ];
}
