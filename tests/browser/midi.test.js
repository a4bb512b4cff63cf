import assert from "node:assert/strict";
import { test } from "node:test";

import { button, fingers, list, slider, valueOf } from "./support/browser.js";
import { midiPart, stageBox } from "./support/midi.js";
import { eventually } from "./support/mixer.js";
import { becomes, demo } from "./support/scene.js";

async function withBox(t, screen) {
  const [mixer, box] = [await demo(t, screen), await stageBox(t)];
  await mixer.osc.command("/show/new", "default");
  await mixer.page.locator(".show-name").getByText("default").waitFor({ state: "attached" });
  await midiPart(mixer.page, "Network");
  await mixer.page.getByLabel("Turn MoE on").check();
  await mixer.page.getByText("This mixer is device 1.").waitFor();
  box.join();
  await mixer.page.getByText("Boxes found: 1.").waitFor();
  return { ...mixer, box };
}

test("a box is patched and filtered in the matrix, with lights, a monitor and panic", async (t) => {
  const { page, box, osc } = await withBox(t, "laptop");
  await midiPart(page, "Patch");
  await button(page, "Box 2 A to Box 2 B").click();
  await page.locator('[aria-label="Box 2 A to Box 2 B"][aria-pressed=true]').click();
  await page.getByText("MoE cannot carry SysEx.").waitFor();
  assert.ok(await button(page, "SysEx").isDisabled());
  await list(page, "From channel").selectOption("2");
  await list(page, "To channel").selectOption("10");
  await button(page, "Programs").click();
  await becomes(async () => JSON.parse(await osc.read("/midi/routes"))[0].kinds.includes("programs"), false);
  await button(page, "Done").click();
  await becomes(() => button(page, "Box 2 A to Box 2 B").textContent(), "2›10");

  box.play(0xc1, 4);
  box.play(0x91, 60, 100);
  await page.getByRole("region", { name: "Monitor" }).getByText("Ch 2 note on C4, velocity 100").waitFor();
  await becomes(() => box.heard, [[0xb3, 0x99, 60, 100]]);
  await button(page, "Panic").click();
  await becomes(() => box.heard[1], [0xb3, 0x89, 60, 0]);
  const lit = () => page.locator('.heading[style*="--signal"]').allTextContents();
  const playing = setInterval(() => box.play(0xb1, 1, 1), 30);
  await becomes(lit, ["Box 2 B", "Box 2 A"]).finally(() => clearInterval(playing));
  await becomes(lit, []);
  await button(page, "Clock to Box 2 A").click();
  await page.getByText("MoE cannot carry MIDI clock").waitFor();

  await midiPart(page, "Boxes");
  await button(page, "Box 2 to This mixer").click();
  await page.getByText("MoE cannot remove a box's subscription").waitFor();
  await list(page, "To channel").selectOption("3");
  await button(page, "Add the subscription").click();
  await page.getByText("Channel 1 to channel 3").waitFor();
  assert.deepEqual(box.table, [[0x02, 1, 0]]);
});

test("on a phone a fader is learned by touch without moving, and gets feedback", async (t) => {
  const { page, box, osc } = await withBox(t, "phone");
  await osc.set("/track/1/gain", 0);
  await osc.command("/midi/route/add", "moe/2/a", "control");
  await midiPart(page, "Control");
  await button(page, "Learn").click();
  await (await fingers(page)).drag(slider(page, "Input 1 level"), [0, 60]);
  await page.getByText("Move a MIDI control for Input 1 level.").waitFor();
  box.play(0xb0, 7, 100);
  await page.getByText("Controller 7 on channel 1 of Box 2 A now moves Input 1 level.").waitFor();
  assert.equal(await osc.read("/track/1/gain"), 0);
  await button(page, "Done").click();
  for (const value of [100, 50, 0]) box.play(0xb0, 7, value);
  await becomes(() => valueOf(slider(page, "Input 1 level")), -144);

  await midiPart(page, "Control");
  await button(page, "Options of Input 1 level").click();
  await list(page, "Feedback").selectOption("Box 2 B");
  await list(page, "Top").selectOption("0.0 dB");
  await page.getByLabel("Number").fill("200");
  await button(page, "Save").click();
  await page.getByText("cc/0 to cc/127").waitFor();
  await page.getByLabel("Number").fill("8");
  await button(page, "Save").click();
  await osc.set("/track/1/gain", 0);
  await becomes(() => box.heard.at(-1), [0xb3, 0xb0, 8, 127]);
  await button(page, "Unmap Input 1 level").click();
  await becomes(() => osc.read("/midi/mappings"), "[]");
});

test("a MIDI file is uploaded and played, and the tempo and time signature are set", async (t) => {
  const { page, box, osc } = await withBox(t, "tablet");
  await osc.command("/midi/route/add", "player", "moe/2/a");
  await midiPart(page, "Play");
  const buffer = Buffer.from("4d546864000000060000000100014d54726b0000000800903c6478ff2f00", "hex");
  await page.locator("input[type=file]").setInputFiles({ name: "One note.mid", mimeType: "audio/midi", buffer });
  await page.getByText("0:00 / 1:00").waitFor();
  await button(page, "Play the MIDI file").click();
  await becomes(() => box.heard, [[0xa3, 0x90, 60, 100]]);
  await button(page, "Play the MIDI file").click();
  await becomes(() => box.heard[1], [0xa3, 0x80, 60, 0]);
  await list(page, "Beats in a bar").selectOption("7");
  await list(page, "Beat").selectOption("1/8");
  await becomes(async () => [await osc.read("/show/beats"), await osc.read("/show/beat-unit")], [7, 8]);
  await eventually(async () => {
    await page.waitForTimeout(700);
    await button(page, "Tap").click();
    assert.ok((await osc.read("/show/tempo")) < 90);
  });
});
