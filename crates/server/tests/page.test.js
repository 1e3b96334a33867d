// Drives the page in a browser. Run it with `test`, one folder up.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { after, before, test } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const EX = "https://example.org/";
const HOSTILE = "javascript:document.title='ran'";
const SHEETS = Array.from({ length: 130 }, (_, n) => `<${EX}sheet${n}> a <${EX}Sheet> .`).join(
  "\n",
);
let browser, server;

async function serve() {
  const data = fileURLToPath(new URL("data.ttl", import.meta.url));
  const child = spawn(process.env.RDFS, ["serve", data, "-", "--port", "0", "--quiet"]);
  child.stdin.end(SHEETS);
  const [line] = await once(child.stdout, "data");
  return { child, address: String(line).trim() };
}

before(async () => {
  server = await serve();
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
});

after(async () => {
  server?.child.kill();
  await browser?.close();
});

/** Also fails the test on a script's error, a breach of the policy, or a request to another site. */
async function open(t, parameters = {}, { address = server.address, ...options } = {}) {
  const page = await browser.newPage(options);
  page.setDefaultTimeout(20_000);
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (it) => /Content Security/.test(it.text()) && faults.push(it.text()));
  page.on("request", (it) => it.url().startsWith(address) || faults.push(it.url()));
  t.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(`${address}?${new URLSearchParams(parameters)}`);
  await page.locator("h1").waitFor();
  return page;
}

const heading = (page, name) => page.getByRole("heading", { level: 1, name }).waitFor();
const texts = async (locator) =>
  (await locator.allInnerTexts()).map((it) => it.replace(/\s+/g, " "));

test("the tree has counts, opens and closes, and can show empty classes", async (t) => {
  const page = await open(t);
  const rows = page.locator(".row:visible");
  assert.deepEqual((await texts(rows)).slice(0, 4), [
    ":Sheet 130",
    ":Artwork 1",
    ":Print 1",
    ":Woodcut 1",
  ]);
  await page.getByRole("button", { name: "Subclasses of :Artwork" }).click();
  assert.equal(await rows.filter({ hasText: ":Print" }).count(), 0);
  await page.getByRole("link", { name: "without instances too" }).click();
  await rows.filter({ hasText: ":Fresco" }).waitFor();
});

test("the keyboard leads from a search to a proof, and Back retraces the way", async (t) => {
  const page = await open(t);
  await page.keyboard.press("/");
  await page.keyboard.type("GROßE\n");
  await heading(page, "Terms with");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await heading(page, "The Great Wave");

  await page
    .locator("li", { hasText: ":Artwork" })
    .getByRole("link", { name: "why?" })
    .press("Enter");
  await heading(page, "Why it holds");
  const steps = await texts(page.locator(".step"));
  assert.match(steps[0], /is a :Artwork rdfs9 An instance of a class/);
  assert.equal(steps.filter((it) => it.includes("asserted")).length, 4);
  await page.reload();
  await heading(page, "Why it holds");

  await page.goBack();
  await heading(page, "The Great Wave");
  await page.goBack();
  await heading(page, "Terms with");
  assert.equal(await page.getByRole("searchbox").inputValue(), "GROßE");
});

test("a term tells asserted from inferred, and has lists and containers in order", async (t) => {
  const page = await open(t, { term: `${EX}wave` });
  const values = await texts(page.locator("dd > ul > li:visible"));
  assert.ok(values.includes(":carver asserted") && values.includes(":Print inferred · why?"));
  assert.ok(values.includes("“yellow” “blue” “grey” asserted"));
  assert.ok(!values.some((it) => it.includes("rdfs:Resource")));
  await page.getByRole("checkbox").check();
  await page.getByRole("link", { name: "rdfs:Resource" }).waitFor();
  assert.equal(await page.locator(".iri a").getAttribute("href"), `${EX}wave`);

  const tour = await open(t, { term: `${EX}tour` });
  assert.deepEqual(await texts(tour.locator("ol li")), [
    "The Great Wave :wave",
    ":middle",
    ":last",
  ]);
});

test("a long list comes in pages, which Back keeps", async (t) => {
  const page = await open(t, { term: `${EX}Sheet` });
  const sheets = page.getByRole("link", { name: ":sheet" }).filter({ hasText: /\d/ });
  assert.equal(await sheets.count(), 12);
  for (const left of [118, 68, 18]) {
    await page.getByRole("button", { name: `${left} left` }).click();
  }
  await sheets.nth(129).click();
  await heading(page, /sheet\d/);
  await page.goBack();
  await heading(page, /Sheet$/);
  assert.equal(new Set(await texts(sheets)).size, 130);
});

test("each example runs, and an answer can be downloaded", async (t) => {
  const page = await open(t, { query: "" });
  for (const href of await page
    .locator(".examples a")
    .evaluateAll((all) => all.map((it) => it.href))) {
    await page.goto(href);
    await page.locator("tbody tr").first().waitFor();
  }
  await page.getByRole("textbox").fill("SELECT ?x ('=1+1' AS ?sum) { ?x a :Artwork }");
  await page.keyboard.press("Control+Enter");
  await page.getByRole("heading", { name: "1 row" }).waitFor();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "CSV" }).click(),
  ]);
  const text = Buffer.concat(await (await download.createReadStream()).toArray()).toString();
  assert.match(text, /example.org\/wave,"?'=1\+1/);
});

test("a query that runs on can be stopped", async (t) => {
  const patterns = [..."abcde"].map((it) => `?${it} ?p${it} ?o${it}`).join(" . ");
  const page = await open(t, {
    query: `ASK { ${patterns} FILTER(CONCAT(STR(?a), STR(?b), STR(?c), STR(?d), STR(?e)) < '') }`,
  });
  await page.getByRole("button", { name: "Stop" }).click();
  await page.getByText("Stopped.").waitFor();
});

test("findings link to their terms", async (t) => {
  const page = await open(t, { check: "" });
  assert.match(await page.locator(".notice").innerText(), /inconsistent/);
  const finding = page.locator(".finding", { hasText: "soon" }).first();
  assert.match(await finding.innerText(), /data\.ttl, line \d+/);
  await finding.getByRole("link", { name: "The Great Wave" }).click();
  await heading(page, "The Great Wave");
});

test("hostile labels and IRIs stay text in every view", async (t) => {
  const type = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";
  for (const [parameters, text] of [
    [{}, "<b>bold</b>"],
    [{ term: HOSTILE }, "<script>document"],
    [{ term: "<img src=x>" }, "<img src=x>"],
    [{ search: "<img" }, "onerror="],
    [{ why: HOSTILE, p: type, o: `${EX}Hostile` }, "onerror="],
    [{ query: "SELECT * { ?x a :Hostile ; ?p ?o }" }, "<script>document"],
  ]) {
    const page = await open(t, parameters);
    await page.locator("main").getByText(text).first().waitFor();
    assert.equal(await page.locator("main :is(img, script, b, a[href^='javascript'])").count(), 0);
    assert.notEqual(await page.title(), "ran");
  }
});

test("the server's errors are shown, and so is its absence", async (t) => {
  const bad = await open(t, { query: "SELECT ?x {\n ?x a }" });
  assert.match(await bad.getByRole("alert").innerText(), /line 2, column 7.*\^/s);
  const unproved = await open(t, { why: `${EX}wave`, p: `${EX}carvedBy`, o: `${EX}wave` });
  assert.match(await unproved.getByRole("alert").innerText(), /does not follow/);

  const { child, address } = await serve();
  t.after(() => child.kill());
  const page = await open(t, {}, { address });
  child.kill();
  await once(child, "exit");
  await page.getByRole("link", { name: "Check" }).click();
  assert.match(await page.getByRole("alert").innerText(), /does not answer/);
});

test("each view fits a phone, and follows the dark setting", async (t) => {
  const options = { viewport: { width: 340, height: 700 }, colorScheme: "dark" };
  const why = { why: `${EX}wave`, p: "rdf:type", o: `${EX}Artwork` };
  for (const parameters of [
    {},
    { term: HOSTILE },
    why,
    { search: "e" },
    { query: "" },
    { check: "" },
  ]) {
    const page = await open(t, parameters, options);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 340);
    const colour = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    assert.ok(Number(colour.match(/\d+/)[0]) < 64, colour);
  }
});
