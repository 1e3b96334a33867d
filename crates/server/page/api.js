// The server's JSON, which `src/explore` makes.

/**
 * @typedef {object} Term
 * @property {"iri" | "blank" | "literal" | "triple"} kind
 * @property {string} id How an address names it.
 * @property {string} name A prefixed name, or a literal's text.
 * @property {string | null} [label]
 * @property {string | null} [suffix] A literal's language or datatype.
 * @property {Triple | null} [parts] Those of a triple term.
 */
/** @typedef {[Term, Term, Term]} Triple */
/**
 * @template T
 * @typedef {{ items: T[], more: boolean }} Page
 */
/** @typedef {{ triple: Triple, asserted: boolean, trivial: boolean, list: Page<Term> | null }} Statement */
/** @typedef {{ predicate: Term, count: number, page: Page<Statement> }} Group */
/** @typedef {{ term: Term, instances: number, direct: number, children: number }} Class */
/** @typedef {{ triple: Triple, rule: string, premises: number[] }} Step */
/**
 * @typedef {{ kind: "list" | "container", count: number, page: Page<Term> }
 *   | { kind: "broken", message: string }} Members
 */
/**
 * @typedef {object} Finding
 * @property {string} code
 * @property {string} severity
 * @property {string | null} rule
 * @property {string} message
 * @property {string | null} place
 * @property {Triple[]} triples
 * @property {number} omitted
 */
/**
 * @typedef {object} Answer
 * @property {"rows" | "triples" | "yes" | "no"} kind
 * @property {string[]} columns
 * @property {number} seconds
 * @property {string[]} warnings
 * @property {Page<(Term | null)[]>} page
 */
/**
 * @typedef {object} Views
 * @property {{ title: string, rules: string, triples: number, asserted: number, inferred: number,
 *   classes: number, hasInstances: boolean }} overview
 * @property {Page<Class>} classes
 * @property {{ title: string, text: string }[]} examples
 * @property {Page<{ term: Term, type: Term | null }>} search
 * @property {{ term: Term, occurs: boolean, description: string | null, members: Members | null }} term
 * @property {Page<Group>} groups
 * @property {Page<Statement>} values
 * @property {Step[]} proof
 * @property {{ consistent: boolean, counts: Record<string, number>, findings: Finding[] }} check
 * @property {Answer} query
 */

let requests = new AbortController();

/** Ends all requests that are under way, so that the server stops working on them too. */
export function abortRequests() {
  requests.abort();
  requests = new AbortController();
}

/**
 * @template {keyof Views} V
 * @param {V} view
 * @param {Record<string, string | number>} parameters
 * @returns {Promise<Views[V]>}
 */
export async function ask(view, parameters = {}) {
  const pairs = Object.entries(parameters).map(([name, value]) => [name, String(value)]);
  const { signal } = requests;
  const request = { method: "POST", body: new URLSearchParams(pairs), signal };
  const response = await fetch(`api/${view}`, request).catch((error) => {
    throw signal.aborted ? error : new Error("The server does not answer. Is it still running?");
  });
  if (!response.ok) {
    throw new Error((await response.text()).trimEnd() || `The server says ${response.status}.`);
  }
  return response.json();
}
