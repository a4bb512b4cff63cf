import assert from "node:assert/strict";
import { test } from "node:test";

import { button, centre, fingers, goTo, slider, valueOf } from "./support/browser.js";
import { dragBy } from "./support/faces.js";
import { eventually, startMixer } from "./support/mixer.js";
import { becomes, demo, openPage } from "./support/scene.js";

test("two engineers on one fader see each other, end on the host's value, and undo only their own", async (t) => {
  const { url, osc } = await startMixer(t);
  const join = async (name) => {
    const { id } = await osc.command("/user/add", name, "", "engineer");
    const page = await openPage(t, (await osc.command("/user/invite", id, url)).url, "tablet");
    return { page, hand: await fingers(page), fader: slider(page, "Kick level") };
  };
  const [kim, sam] = [await join("Kim"), await join("Sam")];
  for (const { hand, fader } of [kim, sam]) await hand.land(0, await centre(fader.locator(".cap")));
  await becomes(() => Promise.all([kim, sam].map(({ fader }) => fader.getAttribute("data-holder"))), ["Sam", "Kim"]);
  await kim.hand.slide({ 0: [0, 30] });
  // A pause does not end a step while the finger is down.
  await kim.page.waitForTimeout(800);
  await kim.hand.slide({ 0: [0, 30] });
  await kim.page.waitForTimeout(200);
  const kims = await valueOf(kim.fader);
  await becomes(() => osc.read("/track/1/gain"), Math.fround(kims));
  assert.equal(await valueOf(sam.fader), -3, "a held fader was moved");
  await sam.hand.slide({ 0: [0, -20] });
  await sam.page.waitForTimeout(200);
  const sams = await valueOf(sam.fader);
  for (const { hand } of [sam, kim]) await hand.lift(0);
  const everywhere = async () => [await valueOf(kim.fader), await valueOf(sam.fader), Number((await osc.read("/track/1/gain")).toFixed(2))];
  await becomes(everywhere, [sams, sams, sams]);
  await becomes(() => sam.fader.getAttribute("data-holder"), null);

  await kim.page.keyboard.press("Control+z");
  await kim.page.getByText("has since been changed by someone else").waitFor();
  await button(sam.page, "Your changes").tap();
  await button(sam.page, 'Undo changing Level of "Kick"').tap();
  await becomes(everywhere, [kims, kims, kims]);
  await button(sam.page, 'Redo changing Level of "Kick"').tap();
  await becomes(everywhere, [sams, sams, sams]);
  await kim.page.keyboard.press("Control+z");
  await kim.page.getByText("There is nothing to undo.").waitFor();
  await goTo(kim.page, "Settings");
  await kim.page.locator(".present").getByText("Sam").waitFor();
});

test("a deleted track is back on the screen after an undo", async (t) => {
  const { page, osc } = await demo(t, "laptop");
  const before = await osc.tracks();
  await button(page, "More").click();
  await button(page, "Delete this track").click();
  await page.getByRole("dialog").locator(".danger").click();
  await slider(page, "Kick level").waitFor({ state: "detached" });
  await page.getByRole("dialog").waitFor({ state: "detached" });
  await page.keyboard.press("Control+z");
  await page.getByText('Undid removing "Kick".').waitFor();
  await becomes(async () => [await valueOf(slider(page, "Kick level")), await osc.tracks()], [-3, before]);
});

test("scenes are stored, previewed, kept safe from and stepped through on a phone", async (t) => {
  const { page, osc } = await demo(t, "phone");
  await goTo(page, "Scenes");
  await page.getByLabel("New scene's name").fill("<b>Intro</b>");
  await button(page, "Store").tap();
  await button(page, "<b>Intro</b>").waitFor();
  await osc.set("/track/1/gain", -20);
  await osc.set("/track/2/mute", 1);
  await button(page, "Store").tap();
  await button(page, "Snare recall safe").tap();
  await button(page, "<b>Intro</b>").tap();
  const dialog = page.getByRole("dialog");
  await becomes(async () => (await dialog.getByRole("listitem").allTextContents()).map((row) => row.replace(/\s/g, " ")), ["Kick level−20.0 dB → −3.0 dB"]);
  await dialog.getByLabel("Fade, in seconds").fill("0,3");
  await page.keyboard.press("Enter");
  await becomes(async () => JSON.parse(await osc.read("/scenes/list"))[0].fade, 0.3);
  assert.equal(await osc.read("/track/1/gain"), -20);
  await button(dialog, "Recall").tap();
  await becomes(async () => [await osc.read("/track/1/gain"), await osc.read("/track/2/mute")], [-3, 1]);
  await button(page, "Next Scene 2").tap();
  await becomes(() => osc.read("/track/1/gain"), -20);
  await becomes(() => button(page, "Next None").isDisabled(), true);
});

test("a button that is pressed while a scene's new name is being typed acts on the renamed scene", async (t) => {
  const { page, osc } = await demo(t, "tablet");
  await osc.command("/scene/store", "Intro");
  await goTo(page, "Scenes");
  const rename = async (old, name) => {
    await button(page, old).tap();
    await page.getByRole("dialog").getByLabel("Name").fill(name);
  };
  await osc.set("/track/1/gain", -20);
  await rename("Intro", "Ballad");
  await button(page, "Update from the mix").tap();
  await page.getByRole("dialog").waitFor({ state: "detached" });
  await osc.set("/track/1/gain", -40);
  await rename("Ballad", "Encore");
  await button(page, "Recall").click({ delay: 300 });
  await becomes(() => osc.read("/track/1/gain"), -20);
  assert.deepEqual(JSON.parse(await osc.read("/scenes/list")).map(({ name }) => name), ["Encore"]);
});

test("a track that is added joins the layer in view", async (t) => {
  const { page } = await demo(t, "laptop");
  await button(page, "Layers").click();
  await page.getByLabel("New layer's name").fill("Rhythm");
  await page.keyboard.press("Enter");
  await button(page, "Done").click();
  await button(page, "Add a track").click();
  await page.getByRole("dialog").getByLabel("Name").fill("Talk");
  await page.keyboard.press("Enter");
  await becomes(() => page.locator(".strip").evaluateAll((all) => all.map((strip) => strip.ariaLabel)), ["Talk", "Main"]);
});

test("layers and the lock belong to one screen, and outlive a reload", async (t) => {
  const { page, osc, url } = await demo(t, "laptop");
  const strips = (screen) => screen.locator(".strip").evaluateAll((all) => all.map((strip) => strip.ariaLabel));
  await button(page, "Layers").click();
  await page.getByLabel("New layer's name").fill("Rhythm");
  await page.keyboard.press("Enter");
  for (const name of ["Bass", "Kick"]) await button(page.getByLabel("Its tracks"), name).click();
  await button(page, "Done").click();
  await becomes(() => strips(page), ["Kick", "Bass", "Main"]);
  const other = await openPage(t, url, "laptop");
  await eventually(async () => assert.ok((await strips(other)).includes("Snare")));
  await osc.command("/show/rename", "Friday");
  await page.getByText("Friday").waitFor();

  const mute = await centre(button(page, "Kick mute"));
  await button(page, "Lock this screen").click();
  await page.reload();
  await page.locator(".state.live").waitFor();
  const bolt = page.getByLabel("Slide to unlock");
  const { x, y, width } = await bolt.boundingBox();
  for (const key of ["Escape", "Escape", "End"]) await page.keyboard.press(key);
  await page.mouse.click(x + width - 4, y + 20);
  await page.mouse.click(mute.x, mute.y);
  assert.equal(await bolt.isVisible(), true);
  await dragBy(page, { x: x + 8, y: y + 20 }, [width, 0]);
  await bolt.waitFor({ state: "detached" });
  assert.equal(await osc.read("/track/1/mute"), 0);
  await page.mouse.click(mute.x, mute.y);
  await becomes(() => osc.read("/track/1/mute"), 1);
  await button(page, "Layers").click();
  await button(page, "Rhythm").click();
  await becomes(() => strips(page), ["Kick", "Bass", "Main"]);
});
