// Builds elements. A string always becomes text, and never markup.

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {{ title: string, content: Child[] }} View */

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} name
 * @param {Record<string, string>} attributes
 * @param {Child[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function tag(name, attributes = {}, ...children) {
  const element = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) {
    element.setAttribute(key, value);
  }
  fill(element, children);
  return element;
}

/**
 * @param {Element} element
 * @param {Child[]} children
 */
export function fill(element, children) {
  element.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
}

/**
 * The address of a view.
 * @param {Record<string, string>} parameters
 */
export function address(parameters) {
  return `?${new URLSearchParams(parameters)}`;
}

/** @param {number} value */
export function number(value) {
  return value.toLocaleString("en");
}

/**
 * @param {number} count
 * @param {string} singular
 */
export function counted(count, singular, plural = `${singular}s`) {
  return `${number(count)} ${count === 1 ? singular : plural}`;
}

/** @param {unknown} error */
export function problem(error) {
  const text = error instanceof Error ? error.message : String(error);
  return tag("pre", { class: "notice error", role: "alert" }, text);
}

/**
 * Puts the first page of items into `list`. Returns a control that adds the next, while there is one.
 * @template T
 * @param {HTMLElement} list
 * @param {import("./api.js").Page<T>} first
 * @param {(offset: number) => Promise<import("./api.js").Page<T>>} load
 * @param {(item: T) => HTMLElement} show
 * @param {number} [total]
 */
export function paged(list, first, load, show, total) {
  const button = tag("button", { type: "button", class: "link" });
  const control = tag("div", { class: "more" });
  let offset = 0;
  let isLoading = false;

  /** @param {import("./api.js").Page<T>} page */
  const add = (page) => {
    const items = page.items.map(show);
    list.append(...items);
    offset += items.length;
    button.textContent = total ? `Show more (${number(total - offset)} left)` : "Show more";
    fill(control, [page.more && button]);
    return items;
  };
  button.addEventListener("click", async () => {
    if (isLoading) return;
    isLoading = true;
    try {
      const [firstNew] = add(await load(offset));
      firstNew?.querySelector("a")?.focus({ preventScroll: true });
    } catch (error) {
      fill(control, [problem(error), button]);
    }
    isLoading = false;
  });
  add(first);
  return control;
}
