import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";

import { addInsert, button, centre, fingers, goTo, list, section } from "./support/browser.js";
import { openInstrument } from "./support/instruments.js";
import { midiPart } from "./support/midi.js";
import { eventually, startMixer } from "./support/mixer.js";
import { assertNear, becomes, openPage } from "./support/scene.js";

const hertz = (key) => 440 * 2 ** ((key - 69) / 12);

/** A page on one instrument, insert 3. `hears` waits until exactly those of `keys` sound that are `wanted`. */
async function playing(t, uri, name, screen, options) {
  const keys = { id: 1, kind: "instrument", channels: 2, values: { name: "Keys" }, outputs: ["track/2"], inserts: [{ id: 3, uri: `builtin:${uri}` }] };
  const mixer = await startMixer(t, { show: { version: 3, tracks: [keys, { id: 2, kind: "output", channels: 2 }] } });
  const [page, ear] = [await openPage(t, mixer.url, screen, options), await mixer.connect()];
  await openInstrument(page, `Keys: ${name}`);
  const level = async (keys) => {
    const samples = await ear.listen("track/2", 9600);
    return keys.map((key) => {
      const turned = (phase) => samples.reduce((sum, sample, at) => sum + sample * (1 - Math.cos((2 * Math.PI * at) / 9600)) * Math.cos((2 * Math.PI * hertz(key) * at) / 48000 + phase), 0);
      return 20 * Math.log10(Math.hypot(turned(0), turned(Math.PI / 2)) / 4800 + 1e-9);
    });
  };
  const hears = (keys, wanted) => becomes(async () => (await level(keys)).flatMap((level, at) => (level > -45 ? [keys[at]] : [])), wanted);
  return { ...mixer, page, hand: await fingers(page), hears, level, data: (key) => mixer.osc.read(`/insert/3/data/${key}`) };
}

const low = async (zone) => {
  const box = await zone.boundingBox();
  return { x: box.x + box.width / 2, y: box.y + box.height - 20 };
};

for (const screen of ["phone", "phone-sideways"]) {
  test(`on a ${screen} fingers play chords, slide and rise on the touch synth, also beside its settings`, async (t) => {
    const { page, hand, hears, level } = await playing(t, "touchsynth", "Touch synth", screen);
    const zones = [57, 60, 62, 64, 67];
    await button(page, "Sound").tap();
    await list(page, "Wave").selectOption("Sine");
    const [settings, surface] = await Promise.all([".synth-settings", ".zones"].map((part) => page.locator(part).boundingBox()));
    assertNear(settings.width * settings.height, surface.width * surface.height, 1000);
    await hand.land(0, await low(button(page, "A3")));
    await hand.land(1, await low(button(page, "E4")));
    await hears(zones, [57, 64]);
    await hand.slide({ 1: [surface.width / 7, 0] });
    await hears(zones, [57, 67]);
    const steady = await level([57, 67]);
    await hand.slide({ 1: [0, 25 - surface.height] });
    await eventually(async () => {
      const [still, swaying] = await level([57, 67]);
      assert.ok(Math.abs(still - steady[0]) < 0.5 && swaying < steady[1] - 6);
    });
    await hand.lift(1);
    await hears(zones, [57]);
    await hand.cancel();
    await hears(zones, []);
  });
}

test("the touch synth's notes end when the page hides, is left, or loses its connection", async (t) => {
  let isCut = false;
  const prepare = (page) =>
    page.routeWebSocket(/./, (socket) => {
      const server = socket.connectToServer();
      socket.onMessage((message) => isCut || server.send(message));
      // Out of range, not even the closing gets through.
      socket.onClose(() => {});
    });
  const { page, hand, hears } = await playing(t, "touchsynth", "Touch synth", "phone", { prepare });
  const ends = [() => page.evaluate(() => document.dispatchEvent(new Event("visibilitychange", { bubbles: true }))), () => goTo(page, "Mix"), () => (isCut = true)];
  for (const end of ends) {
    await openInstrument(page, "Keys: Touch synth");
    await hand.land(0, await low(button(page, "A3")));
    await hears([57], [57]);
    await end();
    await hears([57], []);
    await hand.lift(0);
  }
});

test("a player shifts the zones, builds a scale, draws a wave and divides the octave", async (t) => {
  const { page, hand, data, hears } = await playing(t, "touchsynth", "Touch synth", "tablet");
  const zones = () => page.locator(".zone").allTextContents();
  await button(page, "Sound").tap();
  await button(page, "Scale").tap();
  await list(page, "Number of zones").selectOption("3 zones");
  await button(page, "An octave up").tap();
  await button(page, "A zone down").tap();
  await becomes(zones, ["G4", "A4", "C5"]);
  await button(page, "Build a scale").tap();
  await button(page, "Clear all").tap();
  for (const note of ["C7", "C2", "C♯4"]) await button(page.locator(".scale-notes"), note).tap();
  await button(page, "Save").tap();
  await page.getByText("A scale needs a name").waitFor();
  await page.getByLabel("The scale's name").fill("<b>Mine</b>");
  await button(page, "Save").tap();
  await becomes(zones, ["C2", "C♯4", "C7"]);
  await becomes(() => data("scale"), "<b>Mine</b>");

  await button(page, "Wave").tap();
  await list(page, "Wave").selectOption("Drawn");
  const box = await page.getByLabel("Draw the wave").boundingBox();
  await hand.land(0, { x: box.x + 1, y: box.y + 1 });
  await hand.slide({ 0: [box.width - 2, box.height - 2] }, 3);
  await page.waitForTimeout(150);
  await hand.lift(0);
  await eventually(async () => (await data("drawn")).split(" ").forEach((height, point) => assertNear(Number(height), 127 - 4 * point, 8)));

  await button(page, "Tuning").tap();
  await page.getByLabel("Equal steps").fill("2");
  await page.getByLabel("Of the interval").fill("3/2");
  await button(page, "Divide").tap();
  await page.getByText("2 equal steps of 350.98 cents").waitFor();
  await hand.land(0, await low(button(page, "C♯4")));
  await hears([61, 63.51], [63.51]);
});

test("a SoundFont's presets are found, layered and played on the keys", async (t) => {
  const { page, hand, data, hears, osc } = await playing(t, "soundfont", "SoundFont player", "phone");
  await button(page, "Banks").tap();
  await page.locator("input[type=file]").first().setInputFiles("/usr/share/sounds/sf2/TimGM6mb.sf2");
  await becomes(() => data("bank"), "TimGM6mb.sf2");
  await list(page, "Bank for this channel").locator("option", { hasText: "FluidR3_GM.sf2 (installed)" }).waitFor({ state: "attached" });
  await button(page, "SoundFont player ignore pitch bend").tap();
  await becomes(() => osc.read("/insert/3/param/ignore-bend"), 1);
  await button(page, "Presets").tap();
  await button(page, "Channel up").tap();
  await page.getByLabel("Search the presets").fill("ocar");
  await page.getByRole("button", { name: /0:79\s*Ocarina/ }).tap();
  await page.getByLabel("Search the presets").fill("0:73");
  await page.getByRole("button", { name: /^Layer Flute/ }).tap();
  await becomes(() => data("presets.2"), "0:79 0:73");
  await hand.land(0, await low(button(page, "A4")));
  await hears([65, 69], [69]);
  await hand.lift(0);
  await hears([69], []);
});

test("a groovebox's steps are tapped, dragged, set exactly and played in from keys", async (t) => {
  const { page, hand, data, osc } = await playing(t, "groovebox", "Groovebox", "phone");
  const [step, lane] = [(number) => page.getByRole("button", { name: new RegExp(`^Step ${number}:`) }), (text) => becomes(() => data("lane.2"), text)];
  await button(page, "Lane 2").tap();
  await list(page, "Steps").selectOption("19 steps");
  await step(1).tap();
  await hand.drag(step(2), [50, 40]);
  await lane("60:100 63:80");
  await list(page, "Probability").selectOption("Plays 40 %");
  await button(page, "Pitch up").tap();
  await lane("60:100 64:80:40");
  await step(1).tap();
  await step(1).tap();
  await lane("- 64:80:40");
  await button(page, "Later steps").tap();
  await step(17).waitFor();
  await button(page, "Enter from keys").tap();
  await button(page, "D4").tap();
  await lane(`- 64:80:40 ${"- ".repeat(14)}62:100`);
  await button(page, "Rest").tap();
  await osc.command("/track/midi", 1, 0x90, 40, 33);
  await lane(`- 64:80:40 ${"- ".repeat(14)}62:100 - 40:33`);
});

test("a dropped file shows its waveform, and is played by a lane through the matrix", async (t) => {
  const { page, data, hears, osc } = await playing(t, "groovebox", "Groovebox", "tablet");
  const bytes = [...execFileSync("sox", ["-n", "-r", "8000", "-t", "flac", "-", "synth", "4", "sine", "440", "gain", "-6"])];
  const dataTransfer = await page.evaluateHandle((bytes) => {
    const dropped = new DataTransfer();
    dropped.items.add(new File([new Uint8Array(bytes)], "Tone.flac"));
    return dropped;
  }, bytes);
  await button(page, "Slot 4").dispatchEvent("drop", { dataTransfer });
  await becomes(() => data("sample.4"), "Tone.flac");
  await page.getByRole("img", { name: /Waveform: 4/ }).waitFor();
  await list(page, "Root note").selectOption("A♯3");
  await list(page, "Steps").selectOption("1 step");
  await page.getByRole("button", { name: /^Step 1:/ }).tap();
  await button(page, "Setup").tap();
  for (const slot of [1, 4]) await button(page, `Groovebox lane 1 to slot ${slot}`).tap();
  await button(page, "Groovebox play").tap();
  await hears([69, 71], [71]);
  const playhead = async () => (await centre(page.locator(".playhead"))).x;
  const before = await playhead();
  await eventually(async () => assert.notEqual(await playhead(), before));
  await button(page, "Groovebox play").tap();
  await hears([71], []);
  await button(page, "Back to the start").tap();
  await becomes(() => osc.read("/insert/3/instrument/position"), 0);
});

test("a newcomer's first start has a band, and an empty track leads to an instrument", async (t) => {
  const { url, osc } = await startMixer(t, { show: null });
  const page = await openPage(t, url, "laptop");
  await osc.command("/track/add", "instrument", "Piano", 2);
  await page.locator(".strip .name", { hasText: "Piano" }).click();
  await section(page, "Route");
  await button(page, "Add an instrument").waitFor();
  await section(page, "Inserts");
  await addInsert(page, "SoundFont player");
  await button(page, "Open SoundFont player").click();
  await becomes(() => page.locator(".preset").count().then(Boolean), true);
  assert.ok((await list(page, "Instrument").locator("option").count()) > 9);
});

test("uploads queue and reach their slots after the page is left, and a wrong file or division changes nothing", async (t) => {
  const { page, data, osc } = await playing(t, "groovebox", "Groovebox", "laptop");
  const buffer = execFileSync("sox", ["-n", "-r", "48000", "-t", "flac", "-", "synth", "30", "noise"], { maxBuffer: 1e8 });
  const choose = (name) => page.locator(".slots input[type=file]").setInputFiles({ name, mimeType: "audio/flac", buffer });
  await choose("Bank.sf2");
  await page.getByText('"Bank.sf2" does not go here').waitFor();
  await choose("First.flac");
  await button(page, "Slot 2").click();
  await choose("Second.flac");
  await button(page, "Setup").click();
  await becomes(async () => [await data("sample.1"), await data("sample.2")], ["First.flac", "Second.flac"]);
  await page.getByLabel("Equal steps").fill("0");
  await button(page, "Divide").click();
  await page.getByText("An interval is divided into 1 to 10000 steps.").waitFor();
  assert.equal(await data("tuning"), "");

  await osc.command("/scene/store", "Plain");
  await osc.set("/insert/3/data/lane.2", "60 - 62");
  await goTo(page, "Scenes");
  await button(page, "Plain").click();
  await becomes(() => page.getByRole("dialog").getByRole("listitem").allTextContents(), ["Keys: Groovebox lane 22 notes → None"]);
});

test("a step cannot be learned, and is not changed by the try", async (t) => {
  const { page, data } = await playing(t, "groovebox", "Groovebox", "laptop");
  await midiPart(page, "Control");
  await button(page, "Learn").click();
  await goTo(page, "Play");
  await page.getByRole("button", { name: /^Step 2:/ }).click();
  await page.getByText("That cannot be learned").waitFor();
  assert.equal(await data("lane.1"), "");
});
