import assert from "node:assert/strict";
import { test } from "node:test";

import { button, centre, fingers, section, slider, valueOf } from "./support/browser.js";
import { eventually } from "./support/mixer.js";
import { assertNear, becomes, demo } from "./support/scene.js";

test("a touch beside the cap does not move a fader, and a double tap does not reset it", async (t) => {
  const { page, osc } = await demo(t, "phone");
  const box = await slider(page, "Kick level").boundingBox();
  const tap = () => page.touchscreen.tap(box.x + box.width / 2, box.y + 30);
  await eventually(async () => {
    await Promise.all([tap(), tap()]);
    await page.getByRole("dialog", { name: "Kick level" }).waitFor({ timeout: 2000 });
  });
  assert.equal(await osc.read("/track/1/gain"), -3);
  await button(page, "0.0 dB").tap();
  await becomes(() => osc.read("/track/1/gain"), 0);
});

test("two fingers move two faders while a third presses mute", async (t) => {
  const { page, osc } = await demo(t, "tablet");
  const hand = await fingers(page);
  await hand.land(0, await centre(slider(page, "Kick level")));
  await hand.land(1, await centre(slider(page, "Snare level")));
  await hand.slide({ 0: [0, 50], 1: [0, -30] });
  await hand.land(2, await centre(button(page, "Bass mute")));
  await hand.lift(2);
  await becomes(() => osc.read("/track/4/mute"), 1);
  await becomes(async () => [(await osc.read("/track/1/gain")) < -10, (await osc.read("/track/2/gain")) > -2], [true, true]);
});

test("a swipe across a fader or a button scrolls, and a drag from a button never presses it", async (t) => {
  const { page, osc } = await demo(t, "phone");
  const [hand, before] = [await fingers(page), await osc.command("/show/get")];
  const row = page.locator(".strip-row");
  await hand.drag(button(page, "Kick solo"), [0, 18]);
  for (const start of [slider(page, "Hats level"), button(page, "Hats mute")]) {
    await eventually(async () => {
      await row.evaluate((row) => row.scrollTo(0, 0));
      await page.waitForTimeout(300);
      assert.equal(await row.evaluate((row) => row.scrollLeft), 0);
    });
    await hand.drag(start, [-150, 20]);
    await eventually(async () => assert.ok((await row.evaluate((row) => row.scrollLeft)) > 100));
  }
  assert.deepEqual(await osc.command("/show/get"), before);
});

test("a held fader ignores others, and settles on the host's value when the touch is cancelled", async (t) => {
  const { page, osc } = await demo(t, "phone");
  const [hand, fader] = [await fingers(page), slider(page, "Kick level")];
  await hand.land(0, await centre(fader));
  await hand.slide({ 0: [0, 40] });
  await eventually(async () => assert.ok((await osc.read("/track/1/gain")) < -6.5));
  const held = await valueOf(fader);
  await eventually(async () => assertNear(await osc.read("/track/1/gain"), held, 1e-4));
  await osc.set("/track/1/gain", -40);
  await osc.set("/track/2/gain", -41);
  await becomes(() => valueOf(slider(page, "Snare level")), -41);
  assert.equal(await valueOf(fader), held);
  await hand.cancel();
  await becomes(() => valueOf(fader), -40);
});

test("a finger or a half-typed name does not carry over into another show", async (t) => {
  const { page, osc } = await demo(t, "tablet");
  await page.getByLabel("Track name").fill("Half typed");
  const hand = await fingers(page);
  await hand.land(0, await centre(slider(page, "Kick level")));
  await hand.slide({ 0: [0, -20] });
  await Promise.all([osc.command("/show/new", "default"), hand.slide({ 0: [0, -20] }, 30)]);
  await slider(page, "Input 1 level").waitFor();
  await hand.slide({ 0: [0, -20] });
  await hand.lift(0);
  await button(page, "Input 2 mute").tap();
  await becomes(() => osc.read("/track/2/mute"), 1);
  assert.deepEqual([await osc.read("/track/1/gain"), await osc.read("/track/1/name")], [-144, "Input 1"]);
});

test("values can be typed or stepped with keys", async (t) => {
  const { page, osc } = await demo(t, "laptop");
  const type = async (text) => {
    await page.locator("dialog input:focus").waitFor();
    await page.keyboard.type(text);
    await page.keyboard.press("Enter");
  };
  await page.getByRole("button", { name: /^Type Kick level/ }).click();
  await type("60");
  await page.getByText("It runs from −∞ dB to +12.0 dB.").waitFor();
  await page.keyboard.press("Control+A");
  await type("−6,5 dB");
  await becomes(() => osc.read("/track/1/gain"), -6.5);

  await slider(page, "Kick level").press("ArrowUp");
  await becomes(() => osc.read("/track/1/gain"), -6);
  assert.equal(await slider(page, "Kick level").getAttribute("aria-valuetext"), "−6.0 dB");
  await section(page, "Route");
  await slider(page, "Kick frequency").press("Enter");
  await type("2.5k");
  await becomes(() => osc.read("/track/1/signal/freq"), 2500);
  await button(page, "Kick mute").press("Space");
  await becomes(() => osc.read("/track/1/mute"), 1);
  await button(page, "Kick solo").click();
  await becomes(() => osc.read("/track/1/solo"), 1);
  await button(page, "Clear solo").click();
  await becomes(() => osc.read("/track/1/solo"), 0);
});
