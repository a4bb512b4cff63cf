import assert from "node:assert/strict";
import { test } from "node:test";

import { addInsert, button, fingers, goTo, list, section, slider } from "./support/browser.js";
import { eventually } from "./support/mixer.js";
import { assertNear, becomes, demo } from "./support/scene.js";

/** A path's points as [Hz, height from 0 to 1]. */
async function points(path) {
  const pairs = (await path.getAttribute("d")).slice(1).split("L").map((pair) => pair.split(" ").map(Number));
  return pairs.map(([x, y]) => [20 * 1000 ** x, 1 - y]);
}
const highest = (points) => points.reduce((best, point) => (point[1] > best[1] ? point : best));

test("dragging an EQ point sets the band, and the curve and the spectrum follow the sound", async (t) => {
  const { page, osc } = await demo(t, "phone");
  await osc.command("/show/new", "default");
  await osc.set("/track/1/source", "sine");
  await slider(page, "Input 1 level").waitFor();
  await goTo(page, "Channel");
  await (await fingers(page)).drag(button(page, "Band 3"), [35, -44]);
  const band = async () => [await osc.read("/track/1/eq/3/freq"), await osc.read("/track/1/eq/3/gain")];
  await eventually(async () => assertNear((await band())[1], 12, 0.2));
  const [hertz, gain] = await band();
  assertNear(hertz, 2000, 50);
  const [drawnHertz, drawnHeight] = highest(await points(page.locator(".equaliser .curve")));
  assertNear(drawnHertz, hertz, 40);
  assertNear((drawnHeight - 0.5) * 52, gain, 0.05);

  await osc.set("/track/1/signal/freq", hertz);
  await eventually(async () => {
    const [heardHertz, heardHeight] = highest(await points(page.locator(".spectrum")));
    assertNear(heardHertz, hertz, 150);
    assertNear((heardHeight - 1) * 96, -20 + gain, 1.6);
  });
  await list(page, "Band 3 shape").selectOption("3 · Notch");
  await becomes(() => osc.read("/track/1/eq/3/type"), "notch");
});

test("the gate and the compressor show their gain reduction", async (t) => {
  const { page, osc } = await demo(t, "laptop");
  await osc.set("/track/4/signal/pulse", 0);
  await button(page, "Bass").click();
  const reduction = () => page.getByRole("meter").getAttribute("aria-valuenow");
  await section(page, "Comp");
  await button(page, "Bass compressor").click();
  // The bass is 8 dB over the threshold, at 3:1.
  await becomes(reduction, "5");
  await list(page, "Side-chain").selectOption("Driven by Kick");
  await becomes(() => osc.read("/track/4/comp/sidechain"), 1);
  assert.ok(await list(page, "Side-chain").getByRole("option", { name: "Driven by Music (would make a loop)" }).isDisabled());

  await section(page, "Gate");
  await button(page, "Bass gate").click();
  await slider(page, "Bass gate threshold").press("End");
  await becomes(reduction, "60");
});

test("inserts are added, tuned in their own units, tapped, moved, bypassed and removed", async (t) => {
  const { page, osc } = await demo(t, "laptop");
  const inserts = async () => (await osc.tracks()).Kick.inserts;
  await section(page, "Inserts");
  await addInsert(page, "Limiter");
  await page.getByText("Latency 1.5 ms").waitFor();
  await slider(page, "Limiter ceiling").press("Enter");
  await page.locator("dialog input:focus").waitFor();
  await page.keyboard.type("-8\n");
  await becomes(async () => (await inserts())[0].params.ceiling, 0.75);

  await addInsert(page, "Tempo delay");
  await button(page, "Tap").waitFor();
  await page.clock.setFixedTime(Date.now());
  await button(page, "Tap").click();
  await page.clock.setFixedTime((await page.evaluate(() => Date.now())) + 750);
  await button(page, "Tap").click();
  await becomes(() => osc.read("/show/tempo"), 80);
  await page.getByRole("button", { name: "Move Tempo delay" }).press("ArrowUp");
  await button(page, "Limiter bypass").click();
  await becomes(async () => (await inserts()).map(({ values }) => [values.name, values.bypass]), [["Tempo delay", false], ["Limiter", true]]);

  await button(page, "Show Limiter").click();
  await button(page, "Limiter active").click();
  await page.getByText("Latency 0 ms").waitFor();
  await button(page, "Options").click();
  await button(page, "Remove the insert").click();
  await becomes(async () => (await inserts()).length, 1);
});

test("a strip is copied, pasted and kept as a preset", async (t) => {
  const { page, osc } = await demo(t, "tablet");
  const more = async (track) => {
    await page.getByRole("dialog").waitFor({ state: "detached" });
    await button(page, track).tap();
    await button(page, "More").tap();
  };
  await more("Kick");
  await page.getByLabel("Preset name").fill("Thump");
  await button(page, "Save").tap();
  await button(page, "Load Thump").waitFor();
  await button(page, "Copy").tap();
  await more("Snare");
  await button(page, "Paste").tap();
  await more("Hats");
  await button(page, "Load Thump").tap();
  await becomes(async () => [await osc.read("/track/2/eq/2/gain"), await osc.read("/track/3/eq/2/gain")], [-5, -5]);
});

test("a DCA group is made, filled and muted, and its tracks show it", async (t) => {
  const { page, osc } = await demo(t, "phone");
  await button(page, "Groups").tap();
  await button(page, "New DCA group").tap();
  await button(page.getByRole("dialog"), "Snare").tap();
  await button(page, "Done").tap();
  await slider(page, "DCA 1 level").press("PageDown");
  await button(page, "DCA 1 mute").tap();
  await becomes(async () => (await osc.command("/show/get")).groups[0].values, { name: "DCA 1", mute: true, gain: -3 });
  await button(page.locator(".mixes"), "Main").tap();
  await becomes(() => page.locator(".strip.silenced").getAttribute("aria-label"), "Snare");
});

test("a monitor's low latency is switched on and off under More", async (t) => {
  const { page, osc } = await demo(t, "laptop");
  const address = `/track/${(await osc.tracks()).Wedge.id}/low-latency`;
  await page.locator(".strip").getByRole("button", { name: /^Wedge/ }).first().click();
  await button(page, "More").click();
  for (const isOn of [true, false, true]) {
    await page.getByLabel("Low latency").setChecked(isOn);
    await becomes(() => osc.read(address), Number(isOn));
  }
});
