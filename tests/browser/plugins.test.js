import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { addInsert, button, fingers, goTo, list, section, slider } from "./support/browser.js";
import { eventually, install } from "./support/mixer.js";
import { assertNear, becomes, demo, openPage } from "./support/scene.js";

const textOf = (control) => control.getAttribute("aria-valuetext");

/** The demo, with Kick's inserts on show. */
async function atInserts(t, screen, ...files) {
  const mixer = await demo(t, screen);
  await install(mixer, ...files);
  if (screen === "phone") await goTo(mixer.page, "Channel");
  await section(mixer.page, "Inserts");
  return mixer;
}

test("a plug-in is found by searching, and each parameter gets a control that suits it and works", async (t) => {
  const { page, osc, url } = await atInserts(t, "laptop", "Probe.vst3", "Probe.clap", "/usr/lib/clap/ZamComp.clap");
  await button(page, "Add an insert").click();
  const dialog = page.getByRole("dialog");
  await dialog.getByText("<b>Tests</b>").waitFor();
  await page.keyboard.type("vst3 PROB");
  await becomes(() => dialog.locator("li button").allTextContents(), ["VST3"]);
  await page.keyboard.press("Enter");
  await becomes(() => textOf(slider(page, "Probe gain")), "1 x");
  const other = await openPage(t, url, "laptop");
  await section(other, "Inserts");

  await slider(page, "Probe gain").press("Enter");
  await page.locator("dialog input:focus").fill("loud");
  await page.keyboard.press("Enter");
  await dialog.getByText("is not a value of Gain").waitFor();
  await dialog.getByRole("textbox").fill("0,5");
  await page.keyboard.press("Enter");
  await becomes(() => textOf(slider(other, "Probe gain")), "0.5 x");
  await becomes(() => textOf(slider(other, "Probe follower")), "0.75");
  await slider(page, "Probe latency").press("ArrowUp");
  await button(page, "Probe invert").click();
  await list(page, "Probe mode").selectOption("Tempo");
  await list(page, "Side-chain").selectOption("Driven by Snare");
  const stored = async () => (await osc.tracks()).Kick.inserts[0];
  await becomes(async () => Object.values((await stored()).params), [0.25, 0.25, 0.01, 1, 0.75]);
  await becomes(async () => (await stored()).values.sidechain, 2);

  await osc.set("/track/1/signal/pulse", 0);
  await osc.set("/track/1/signal/freq", 1000);
  await eventually(async () => assert.ok(Number(await textOf(other.getByRole("meter", { name: "Probe level" }))) > 0.01));
  await list(page, "Program").selectOption("Unity");
  await becomes(() => textOf(slider(other, "Probe gain")), "1 x");

  await button(page, "Options").click();
  await page.getByLabel("Extra buffer").check();
  await dialog.getByText("VST3 plug-in · latency 2.9 ms").waitFor();
  await page.getByLabel("Insert name").fill("Ducker");
  await page.getByLabel("Preset name").fill("Mine");
  await button(page, "Save").click();
  await button(page, "Load Mine").click();
  await button(other, "Ducker bypass").waitFor();
});

test("with a thousand parameters only those in view are built, and the filter finds any", async (t) => {
  const { page, osc } = await atInserts(t, "phone", "Synth.clap");
  await addInsert(page, "Synth as CLAP");
  await slider(page, "Synth gain").waitFor();
  assert.ok((await page.locator(".parameter").count()) < 40);
  await page.locator(".parameters").evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await slider(page, "Synth filler 1000").waitFor();
  assert.ok((await page.locator(".parameter").count()) < 40);
  await page.getByLabel("Filter the parameters").fill("777 fill");
  await becomes(() => page.locator(".parameter small").allTextContents(), ["Filler 777"]);
  await slider(page, "Synth filler 777").scrollIntoViewIfNeeded();
  await (await fingers(page)).drag(slider(page, "Synth filler 777"), [0, -60]);
  await eventually(async () => {
    const shown = Number(await textOf(slider(page, "Synth filler 777")));
    assert.ok(shown > 0);
    assertNear((await osc.tracks()).Kick.inserts[0].params["782"], shown, 0.05);
  });
});

test("the keys play an instrument", async (t) => {
  const { page, osc } = await atInserts(t, "laptop", "Synth.so");
  await addInsert(page, "Synth as VST2");
  await button(page, "Keyboard").click();
  await button(page, "Octave up").click();
  const { id } = (await osc.tracks()).Kick.inserts[0];
  const level = async () => Math.round(127 * (await osc.read(`/insert/${id}/param/4`)));
  await button(page, "D5").hover({ position: { x: 28, y: 56 } });
  await page.mouse.down();
  await becomes(level, 74);
  await page.mouse.up();
  await becomes(level, 0);
});

test("every client sees that a plug-in has failed, and can start it again", async (t) => {
  const { page, url } = await atInserts(t, "laptop", "Probe.clap");
  const other = await openPage(t, url, "phone");
  await addInsert(page, "Probe as CLAP");
  await list(page, "Probe mode").selectOption("Crash");
  await other.getByRole("region", { name: "Kick" }).getByText("Failed").waitFor();
  await other.getByText('"Probe" on "Kick" crashed (SIGABRT), and now stays off.').waitFor();
  await page.getByText("It crashed (SIGABRT). It failed too often").waitFor();
  await list(page, "Probe mode").selectOption("Normal");
  await button(page, "Try again").click();
  await becomes(() => other.locator(".strip .trouble").count(), 0);
});

test("the settings show the block list, look for new files and retry a blocked one", async (t) => {
  const { page, folder, osc } = await demo(t, "tablet");
  await goTo(page, "Settings");
  await page.getByText("None found").waitFor();
  writeFileSync(join(folder, "data/plugins/<i>Bad.clap"), "text");
  await button(page, "Look for new ones").click();
  await page.getByText("Blocked: it is not a library.").waitFor();
  const before = await osc.read("/plugins/changes");
  await button(page, "Retry <i>Bad.clap").click();
  await becomes(() => osc.read("/plugins/changes"), before + 2);
  await install({ folder, osc }, "Probe.so");
  await page.getByText("1 found").waitFor();
});
