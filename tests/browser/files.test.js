import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { button, fingers, goTo, list, section, slider } from "./support/browser.js";
import { eventually } from "./support/mixer.js";
import { becomes, demo } from "./support/scene.js";

async function pick(page, name, files) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, name).click()]);
  await chooser.setFiles(files);
}

test("a file is uploaded whole, played, sought and deleted", async (t) => {
  const { page, osc, folder } = await demo(t, "tablet");
  const path = join(folder, "Walk-in.flac");
  execFileSync("sox", ["-n", "-r", "44100", path, "synth", "40", "pinknoise"]);
  await section(page, "Route");
  await button(page, "File").tap();
  await pick(page, "Upload", { name: "notes.mp3", mimeType: "audio/mpeg", buffer: Buffer.from("not audio") });
  await page.getByRole("alert").getByText('"notes.mp3" cannot be played').waitFor();
  await pick(page, "Upload", path);
  await page.getByText("0:00 / 0:40").waitFor();
  assert.ok(readFileSync(path).equals(readFileSync(join(folder, "data/media/Walk-in.flac"))));

  await (await fingers(page)).drag(slider(page, "Kick position"), [96, 0]);
  await becomes(() => osc.read("/track/1/player/position"), 20);
  await button(page, "Kick play").tap();
  await eventually(async () => assert.ok((await osc.read("/track/1/player/position")) > 20.2));
  await list(page, "File").selectOption("No file");
  await goTo(page, "Shows");
  await button(page, "Delete Walk-in.flac").tap();
  await button(page, "Delete").tap();
  await becomes(() => osc.command("/media/list"), []);
});

test("shows are renamed, exported, started, imported and opened", async (t) => {
  const { page, osc } = await demo(t, "phone");
  const name = async (text) => {
    await page.locator("dialog input:focus").waitFor();
    await page.keyboard.type(text);
    await page.keyboard.press("Enter");
  };
  await goTo(page, "Shows");
  await button(page, "Rename").tap();
  await name(" ");
  await page.getByRole("dialog").getByText("The name is empty.").waitFor();
  await name("Friday");
  await page.getByRole("dialog").waitFor({ state: "detached" });
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Export").tap()]);
  assert.equal(download.suggestedFilename(), "Friday.json");
  assert.deepEqual(JSON.parse(readFileSync(await download.path())), await osc.command("/show/get"));

  await page.getByRole("button", { name: /^Empty/ }).tap();
  await name("Blank");
  await page.getByRole("dialog").waitFor({ state: "detached" });
  await goTo(page, "Mix");
  await page.getByText("This show has no tracks").waitFor();
  await button(page, "Go to Shows").tap();
  await pick(page, "Import a show", await download.path());
  await button(page, "Open Friday 2").tap();
  await button(page, "Open").tap();
  await becomes(() => osc.read("/show/name"), "Friday 2");
  await goTo(page, "Mix");
  await slider(page, "Kick level").waitFor();
});

test("the list of shows follows what other people do", async (t) => {
  const { page, osc } = await demo(t, "laptop");
  await goTo(page, "Shows");
  await page.getByText("Open now").waitFor();
  await osc.command("/show/copy", "Theirs");
  await button(page, "Open Theirs").waitFor();
});

test("device settings wait for Apply", async (t) => {
  const { page, osc } = await demo(t, "laptop");
  await goTo(page, "Settings");
  await list(page, "Sample rate").selectOption("96000 Hz");
  await list(page, "Block size").selectOption("256 frames");
  await page.getByText("Active outputs").click();
  await button(page.getByRole("group", { name: "Active outputs" }), "3").click();
  assert.equal(await osc.read("/settings/rate"), 0);
  await button(page, "Apply").click();
  await page.getByText(/96 kHz · 256 · DSP/).waitFor();
  await becomes(() => osc.read("/settings/outputs"), "1-2,4-64");
  await list(page, "Connect to…").selectOption("Out 5-6");
  await becomes(() => osc.read("/solo/outputs"), '["out/5-6"]');
  assert.equal(await list(page, "Connect to…").getByRole("option", { name: /^Out 3(-4)?$/ }).count(), 0);
});

test("an awkward name stays plain text on the page, in the log and in a download", async (t) => {
  const { page, osc, folder, log } = await demo(t, "laptop");
  for (const name of ["<b>x</b>", "../x", "CON", "🎸 \u202Ex"]) {
    await osc.command("/show/rename", name);
    await osc.set("/track/1/name", name);
    await osc.command("/scene/store", name);
    await osc.command("/group/add", "dca", name);
    await osc.command("/user/add", name, "", "viewer");
    for (const tab of ["Mix", "Routing", "Scenes", "Settings", "Shows"]) {
      await goTo(page, tab);
      await page.locator("main").getByText(name).first().waitFor({ state: "attached" });
      assert.equal(await page.locator("b").filter({ hasText: /^x$/ }).count(), 0);
    }
    const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Export").click()]);
    assert.match(download.suggestedFilename(), /^[^/<>\u202E]+\.json$/);
    assert.equal(JSON.parse(readFileSync(await download.path(), "utf8")).name, name);
  }
  await assert.rejects(osc.command("/login", "x\n\u001B[2Jforged", "wrong"));
  assert.ok(!log().includes("\u001B[2J") && !log().includes("\nforged"));
  assert.deepEqual(readdirSync(folder), ["data"]);
});

test("a bad file among several is named, and the others arrive", async (t) => {
  const { page, osc } = await demo(t, "laptop");
  const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
  await goTo(page, "Shows");
  await pick(page, "Upload files", [file("bad.wav", "words"), file("good.scl", "Octave\n1\n2/1\n"), file("bad.sf2", "words")]);
  await page.getByText(/"bad.wav" cannot be played: it is not a WAV.* can be read\. "bad.sf2" cannot be used/).waitFor();
  assert.deepEqual((await osc.command("/media/list")).map(({ name }) => name), ["good.scl"]);
});
