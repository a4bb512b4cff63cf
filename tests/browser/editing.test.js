import assert from "node:assert/strict";
import { test } from "node:test";

import { button, fingers, goTo, list, section, slider } from "./support/browser.js";
import { becomes, demo } from "./support/scene.js";

const order = async (osc) => Object.keys(await osc.tracks());

test("a track is added after the selected one, renamed, coloured, moved and deleted", async (t) => {
  const { page, osc } = await demo(t, "tablet");
  await button(page, "Snare").tap();
  await button(page, "Add a track").tap();
  await page.getByRole("dialog").getByLabel("Name").fill("Toms");
  await button(page, "Stereo").tap();
  await button(page, "Add").tap();
  await becomes(async () => (await osc.tracks()).Toms.outputs, ["track/14"]);
  assert.deepEqual((await order(osc)).slice(0, 4), ["Kick", "Snare", "Toms", "Hats"]);
  assert.equal((await osc.tracks()).Toms.values.gain, -144);

  const name = "<b>x</b> 🥁";
  await becomes(() => page.getByLabel("Track name").inputValue(), "Toms");
  await page.getByLabel("Track name").fill(name);
  await page.keyboard.press("Enter");
  await becomes(() => button(page, name).textContent(), name);
  await button(page, "More").tap();
  await button(page, "Orange").tap();
  await button(page, "Done").tap();
  await becomes(async () => (await osc.tracks())[name].values.color, "#ffab66");

  await button(page, "Reorder tracks").tap();
  await (await fingers(page)).drag(page.getByRole("button", { name: `Move ${name}` }).last(), [0, -100]);
  await becomes(async () => (await order(osc))[0], name);
  await button(page, "Close").tap();
  await page.getByRole("dialog").waitFor({ state: "detached" });

  await button(page, "More").tap();
  await button(page, "Delete this track").tap();
  await button(page, "Delete").tap();
  await becomes(async () => (await order(osc)).slice(0, 3), ["Kick", "Snare", "Hats"]);
});

test("picking a bus puts its sends on the faders, and a missing send is added with its level down", async (t) => {
  const { page, osc } = await demo(t, "laptop");
  const tint = () => page.locator(".strip").first().evaluate((strip) => getComputedStyle(strip).backgroundColor);
  const plain = await tint();
  await button(page.locator(".mixes"), "Wedge").click();
  await slider(page, "Kick to Wedge send level").press("PageDown");
  await becomes(async () => (await osc.tracks()).Kick.sends[0].values.gain, -13);
  assert.equal(await osc.read("/track/1/gain"), -3);
  assert.notEqual(await tint(), plain);

  await button(page, "Add a send from Drums to Wedge").click();
  await becomes(async () => (await osc.tracks()).Drums.sends[0].values, { tap: "pre-fader", gain: -144, pan: 0, mute: false, "follow-mute": true });
  await button(page.locator(".mixes"), "Music").click();
  await page.getByRole("region", { name: "Main", exact: true }).getByText("Would make a loop").waitFor();
  await button(page, "Send all").click();
  await becomes(async () => (await osc.tracks()).Kick.sends.length, 3);
});

test("sends are reordered, retapped and removed in the detail", async (t) => {
  const { page, osc } = await demo(t, "laptop");
  await section(page, "Route");
  const sends = async () => (await osc.tracks()).Kick.sends.map((send) => [send.target, send.values.tap]);
  await page.getByRole("button", { name: "Move Wedge" }).press("ArrowDown");
  await becomes(sends, [[13, "pre-fader"], [12, "pre-fader"]]);
  await button(page, "Options of the send to Wedge").click();
  await list(page, "Tap").selectOption("post-fader");
  await becomes(sends, [[13, "pre-fader"], [12, "post-fader"]]);
  await button(page, "Remove the send").click();
  await becomes(sends, [[13, "pre-fader"]]);
  await list(page, "Add a send to…").selectOption("Music");
  await becomes(sends, [[13, "pre-fader"], [11, "post-fader"]]);
});

test("the matrix and the lists connect and disconnect, and a loop is unavailable with its reason", async (t) => {
  const { page, osc } = await demo(t, "laptop");
  await goTo(page, "Routing");
  await button(page, "Drums to Music").click();
  await button(page, "Music to Drums, would make a loop").click();
  await page.getByRole("alert").getByText(/make a loop: "Music".*"Drums"/).waitFor();
  await button(page, "Kick to Drums").click();
  await button(page, "Inputs").click();
  await button(page, "In 3-4 to Kick").click();
  await button(page, "Outputs").click();
  await button(page, "Solo to Out 7-8").click();
  await becomes(() => osc.read("/solo/outputs"), '["out/7-8"]');
  await becomes(async () => [await osc.read("/track/1/inputs"), await osc.read("/track/1/outputs")], ['["in/3-4"]', "[]"]);

  await goTo(page, "Mix");
  await button(page.locator(".strips"), "Music").click();
  await section(page, "Route");
  assert.ok(await list(page, "Connect to…").getByRole("option", { name: "Drums (would make a loop)" }).isDisabled());
  await list(page, "Connect a track…").selectOption("Kick");
  await button(page, "Disconnect Drums").click();
  await becomes(async () => [await osc.read("/track/1/outputs"), await osc.read("/track/10/outputs")], ['["track/11"]', '["track/14"]']);
});

test("a show of a thousand tracks builds only what is in view", async (t) => {
  const { page, osc } = await demo(t, "laptop");
  await Promise.all(Array.from({ length: 1010 }, (_, index) => osc.command("/track/add", "audio", `Mic ${index}`, 1)));
  await becomes(() => page.locator(".strip-row").evaluate((row) => row.scrollWidth > 1022 * 92), true);
  await page.locator(".strip-row").evaluate((row) => row.scrollTo(row.scrollWidth, 0));
  await button(page, "Mic 1009 mute").click();
  await becomes(async () => (await osc.tracks())["Mic 1009"].values.mute, true);
  assert.ok((await page.locator(".strip").count()) < 20);
  await goTo(page, "Routing");
  await button(page, "Inputs").click();
  await button(page, "In 1 to Kick").waitFor();
  assert.ok((await page.locator(".cell").count()) < 1000);
});
