import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import type { Browser, Page } from "playwright-core";
import { formatHtml } from "../../src/report/html.ts";
import { sequenceDiagram } from "../../src/report/mermaid.ts";
import { clip, printable } from "../../src/report/printable.ts";
import { chromiumPath, launchChromium, loadMermaid } from "./chromium.ts";
import {
  awkwardTexts,
  deadlock,
  lasso,
  longRun,
  mixed,
  reportOf,
  reportWith,
  sources,
  sourcesWith,
  step,
} from "./samples.ts";

// In CI a missing browser is a failure.
describe("in Chromium", { skip: !chromiumPath && !process.env.CI && "Chromium is not installed" }, () => {
  let browser: Browser;
  let page: Page;
  let diagrams: Page;
  const faults = [];

  before(async () => {
    browser = await launchChromium();
    page = await browser.newPage({ offline: true });
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => faults.push(message.text()));
    page.on("request", (request) => faults.push(request.url()));
    diagrams = await browser.newPage({ offline: true });
    await loadMermaid(diagrams);
  });
  after(() => browser?.close());

  async function open(report, sources) {
    await page.goto("about:blank");
    await page.setContent(formatHtml(report, { sources }));
  }

  async function shown(run = page.locator(".run").first()) {
    const pairs = (name) =>
      run
        .locator(`.${name} div`)
        .evaluateAll((rows) => rows.map((row) => `${row.firstChild.textContent}: ${row.lastChild.textContent}`));
    return {
      position: await run.locator(".position").textContent(),
      line: (await run.locator(".source .current").allTextContents()).join().trim(),
      goroutines: await pairs("goroutines"),
      objects: await pairs("objects"),
      values: await pairs("values"),
    };
  }

  test("the page steps through a run by buttons, keys and rows, and loads nothing", async () => {
    await open(mixed, sources);
    const first = {
      position: "Step 1 of 3",
      line: "go Transfer(b, a)",
      goroutines: ["g1 TestTransfer: after go Transfer", "g2 Transfer: started"],
      objects: [],
      values: [],
    };
    assert.deepEqual(await shown(), first);
    await page.getByRole("button", { name: "Next" }).first().click();
    assert.deepEqual((await shown()).objects, ["a.mu: held by 1"]);
    await page.keyboard.press("End");
    await page.keyboard.press("ArrowRight");
    assert.deepEqual(await shown(), {
      position: "The end of the run",
      line: "to.mu.Lock()",
      goroutines: ["g1 TestTransfer: blocked at lock b.mu", "g2 Transfer: blocked at lock a.mu"],
      objects: ["a.mu: held by 1", "b.mu: held by 2"],
      values: ["pending: 2"],
    });
    await page.locator("[data-taken]").first().click();
    assert.deepEqual(await shown(), first);

    const loop = page.locator(".run").nth(2);
    await loop.getByText("1s passes").click();
    await page.keyboard.press("ArrowRight");
    assert.equal((await shown(loop)).position, "Step 4 of 4, which repeats for ever");
    assert.deepEqual(await shown(), first);
    assert.deepEqual(faults, []);
  });

  test("the page works without sources and without steps", async () => {
    await open(reportOf(deadlock, { ...lasso, trace: [], loopStart: null }));
    assert.deepEqual(await page.locator(".source").allTextContents(), [
      "This file is not in the report.",
      "This step has no line.",
    ]);
    assert.deepEqual(faults, []);
  });

  test("the repository's text adds no element to the page", async () => {
    const elements = async (text) => {
      await open(reportWith(text), sourcesWith(text));
      assert.equal(await page.locator("section > p").first().textContent(), printable(text));
      assert.equal(await page.locator(".source .current").count(), 2);
      return page
        .locator("body *:not(.source li)")
        .evaluateAll((all) => all.map((each) => `${each.tagName} ${each.getAttributeNames()}`));
    };
    const plain = await elements("plain");
    for (const text of awkwardTexts) assert.deepEqual(await elements(text), plain);
    assert.deepEqual(faults, []);
  });

  function draw(run) {
    return diagrams.evaluate(async (source) => {
      const { svg } = await mermaid.render("diagram", source);
      const picture = document.createElement("div");
      picture.innerHTML = svg;
      const selectors = { arrows: ".messageText", notes: ".noteText", loops: ".loopText" };
      return Object.fromEntries(
        Object.entries(selectors).map(([name, selector]) => [
          name,
          [...picture.querySelectorAll(selector)].map((text) => text.textContent),
        ]),
      );
    }, sequenceDiagram(run));
  }

  test("Mermaid draws starts, messages, waiters and loops", async () => {
    assert.deepEqual(await draw(deadlock), {
      arrows: ["1. go Transfer"],
      notes: ["2. lock a.mu", "3. lock b.mu", "pending = 2", "blocked at lock b.mu", "blocked at lock a.mu"],
      loops: [],
    });
    assert.deepEqual(await draw(lasso), {
      arrows: ["1. go serve", "2. send results", "pending = 1"],
      notes: ["3. 1s passes", "4. receive ticks"],
      loops: ["[for ever]"],
    });
    assert.match((await draw({ ...lasso, loopStart: 4 })).notes.at(-1), /^nothing more happens/);
  });

  test("Mermaid draws a message once, and a waiter once", async () => {
    const trace = [
      step(2, 4, "send c", { operation: "send", peer: 1 }),
      step(1, 5, "receive c", { operation: "receive", peer: 2 }),
      step(1, 5, "blocked: lock b.mu", { operation: "wait" }),
    ];
    assert.deepEqual(await draw({ ...deadlock, trace }), {
      arrows: ["1. send c"],
      notes: ["2. receive c", "blocked at lock b.mu", "blocked at lock a.mu"],
      loops: [],
    });
  });

  test("the page tells apart two locks of one name", async () => {
    const lock = (id) => step(id, 4, "lock mu", { object: { id, name: "mu", type: "lock", state: "held" } });
    await open(reportOf({ ...deadlock, trace: [lock(1), lock(2)] }), sources);
    await page.keyboard.press("End");
    assert.deepEqual((await shown()).objects, ["mu (lock 1): held", "mu (lock 2): held"]);
  });

  test("Mermaid draws the start and the end of a long run", async () => {
    const { notes, loops } = await draw(longRun(3000, 3, 1000));
    assert.deepEqual([notes[0], notes.at(-3), loops.length], ["1. send c1", "3000. send c3000", 1]);
    assert.equal(sequenceDiagram(longRun(30, 30)), undefined);
  });

  test("Mermaid shows the repository's text as it is", async () => {
    for (const text of awkwardTexts.filter((text) => text.trim() !== "")) {
      const label = (text) => printable(clip(text, 48)).trim();
      assert.deepEqual(await draw(reportWith(text).results[0]), {
        arrows: [`1. ${label(text)}`],
        notes: [`2. ${label(text)}`, label(`${text} = ${text}`), `blocked at ${label(text)}`],
        loops: ["[for ever]"],
      });
    }
  });
});
