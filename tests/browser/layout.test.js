import assert from "node:assert/strict";
import { test } from "node:test";

import { SCREENS, addInsert, button, goTo, section } from "./support/browser.js";
import { tour } from "./support/instruments.js";
import { midiPart } from "./support/midi.js";
import { install } from "./support/mixer.js";
import { becomes, demo } from "./support/scene.js";

/** What is wrong with the page as it is laid out now. */
function faults(isTouch) {
  const name = (element) => element.getAttribute("aria-label") ?? element.className;
  const mayScroll = ".strip-row, .mixes, .matrix";
  const boxes = [...document.querySelectorAll("html, .app, header, nav, main, .scrolls, dialog")];
  const tooWide = boxes.filter((box) => !box.matches(mayScroll) && box.scrollWidth > box.clientWidth + 1);
  const targets = [...document.querySelectorAll("button, select, summary, input[type=text], [role=slider]")];
  // A keyboard's keys are narrow, as a piano's are, and are held to WCAG's 24 px.
  const isSmall = (target, { width, height } = target.getBoundingClientRect()) => width > 0 && Math.min(width, height) < (target.matches(".key") ? 24 : 43.5);
  const tooSmall = targets.filter((target) => isTouch && target.checkVisibility() && isSmall(target));
  return [...tooWide.map((box) => `too wide: ${name(box)}`), ...tooSmall.map((target) => `too small: ${name(target)}`)];
}

for (const [screen, { hasTouch }] of Object.entries(SCREENS)) {
  test(`on a ${screen} no page scrolls sideways and every target fits a finger`, async (t) => {
    const { page, osc, folder } = await demo(t, screen);
    await osc.set("/track/1/name", "W".repeat(64));
    await osc.set("/track/1/solo", 1);
    await osc.command("/show/rename", "W".repeat(64));
    await button(page, "Clear solo").waitFor();
    await button(page, "Add a track").click();
    await page.getByRole("dialog").waitFor();
    assert.deepEqual(await page.evaluate(faults, hasTouch), []);
    await button(page, "Close").click();
    if (screen.startsWith("phone")) await goTo(page, "Channel");
    const cutOff = () => [...document.querySelectorAll(".detail .panel")].filter((panel) => panel.scrollHeight > panel.clientHeight + 1 || panel.scrollWidth > panel.clientWidth + 1);
    const check = async (name) => assert.deepEqual([await page.evaluate(faults, hasTouch), (await page.evaluate(cutOff)).length], [[], 0], name);
    await osc.set("/track/1/gate/key/on", 1);
    for (const name of ["Route", "Gate", "EQ", "Comp", "Inserts"]) {
      await section(page, name);
      await check(name);
    }
    const plugins = await install({ folder, osc }, "Probe.vst3", "Synth.clap");
    await button(page, "Add an insert").click();
    await button(page, "Add Synth as CLAP").waitFor();
    assert.deepEqual(await page.evaluate(faults, hasTouch), []);
    await button(page, "Close").click();
    for (const { name, format } of plugins) {
      await addInsert(page, format === "builtin" ? name : `${name} as ${format.toUpperCase()}`);
      await page.getByRole("heading", { name }).waitFor();
      if (format !== "builtin") await page.locator(".parameter").first().waitFor();
      await check(name);
    }
    for (const name of await page.getByRole("navigation").getByRole("button").allTextContents()) {
      await goTo(page, name);
      await page.locator("nav [aria-current]", { hasText: name }).waitFor();
      assert.deepEqual(await page.evaluate(faults, hasTouch), [], name);
    }
    await osc.set("/settings/moe/on", 1);
    await osc.command("/midi/mapping/add", "/track/1/gain", `port/${"W".repeat(64)}`, 1, "cc/7", "pickup");
    for (const name of ["Patch", "Boxes", "Control", "Play", "Network"]) {
      await midiPart(page, name);
      assert.deepEqual(await page.evaluate(faults, hasTouch), [], name);
    }
    await osc.command("/show/new", "demo");
    await tour(page, async (name) => assert.deepEqual(await page.evaluate(faults, hasTouch), [], name));
  });
}

test("the light theme is remembered", async (t) => {
  const { page } = await demo(t, "laptop");
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  assert.equal(await background(), "rgb(16, 18, 22)");
  await goTo(page, "Settings");
  await button(page, "Light").click();
  await page.reload();
  await becomes(background, "rgb(228, 232, 238)");
});

test("a page opens at its top, however far the last was scrolled", async (t) => {
  const { page } = await demo(t, "phone");
  await goTo(page, "Shows");
  await button(page, "Upload files").scrollIntoViewIfNeeded();
  await goTo(page, "Settings");
  await page.getByText("Running on").waitFor();
  assert.equal(await page.locator(".cards").evaluate((cards) => cards.scrollTop), 0);
});
