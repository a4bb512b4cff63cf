import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { button, centre, fingers, goTo, list, slider } from "./support/browser.js";
import { ZAM_COMP, dragBy, dropTemplate, forDelay, openFace, pickFile } from "./support/faces.js";
import { eventually, install } from "./support/mixer.js";
import { assertNear, becomes, demo } from "./support/scene.js";

const canvas = (page) => page.getByLabel("Canvas");
const field = (page, name) => page.getByLabel("Inspector").getByLabel(name, { exact: true });

async function type(page, name, text) {
  await field(page, name).fill(text);
  await field(page, name).press("Enter");
}

/** A place on the screen, for one in the view's pixels. */
async function spot(page, left, top) {
  await page.waitForTimeout(150);
  return canvas(page).locator(".face-scaler").evaluate((view, [left, top]) => {
    const { x, y, width } = view.getBoundingClientRect();
    const scale = width / view.offsetWidth;
    return { x: x + left * scale, y: y + top * scale, scale };
  }, [left, top]);
}

async function clickAt(page, left, top) {
  const { x, y } = await spot(page, left, top);
  await page.mouse.click(x, y);
}

async function openDesigner(page, insert) {
  await goTo(page, "Settings");
  await button(page, "Open the designer").click();
  await list(page, "Insert").selectOption(insert);
}

const starter = (page, title) => page.getByRole("button", { name: title });

test("a face drawn on a picture survives export, import and reload", async (t) => {
  const mixer = await demo(t, "laptop");
  const { page, osc } = mixer;
  await install(mixer, ZAM_COMP);
  const { id, params } = await osc.command("/insert/add", 1, "clap:com.zamaudio.ZamComp");
  const address = (name) => `/insert/${id}/param/${params.find((param) => param.name === name).key}`;
  const picture = await page.evaluate(() => {
    const sheet = Object.assign(document.createElement("canvas"), { width: 500, height: 300 });
    const pen = sheet.getContext("2d");
    for (const [left, color] of [[0, "#204060"], [250, "#c08020"]]) Object.assign(pen, { fillStyle: color }).fillRect(left, 0, 250, 300);
    return sheet.toDataURL().split(",")[1];
  });
  await openDesigner(page, "ZamComp on Kick");
  const file = { name: "window.png", mimeType: "image/png" };
  await pickFile(page, starter(page, "A picture"), { ...file, buffer: Buffer.from("words") });
  await page.getByText(/^That file is not/).waitFor();
  await pickFile(page, starter(page, "A picture"), { ...file, buffer: Buffer.from(picture, "base64") });

  await button(page.getByLabel("Parameters", { exact: true }), "Threshold").click();
  await clickAt(page, 100, 100);
  await page.getByText("Knob for Threshold").waitFor();
  const knob = await spot(page, 100, 100);
  await dragBy(page, knob, [30 * knob.scale, 20 * knob.scale]);
  await becomes(async () => [await field(page, "Left").inputValue(), await field(page, "Top").inputValue()], ["102", "92"]);
  await dragBy(page, await centre(canvas(page).locator(".resizer")), [24 * knob.scale, 0]);
  await becomes(() => field(page, "Size").inputValue(), "80");
  await button(page, "Take the accent from the picture").click();
  await clickAt(page, 400, 250);
  await becomes(() => field(page, "Accent").inputValue(), "#c08020");
  await page.getByLabel("Inverted").check();
  await type(page, "Name", "<b>Squash</b>");

  await button(page, "By moving").click();
  await page.waitForTimeout(500);
  await osc.set(address("Sidechain"), 1);
  await page.getByText("Tap where the button for Sidechain goes.").waitFor();
  await clickAt(page, 380, 200);
  await button(page, "Circle").click();
  await clickAt(page, 140, 130);
  await button(page, "Rectangle").click();
  await clickAt(page, 440, 50);
  await canvas(page).press("Delete");
  await canvas(page).press("Control+z");
  await becomes(() => canvas(page).locator(".outline").count(), 4);
  await button(page, "Redo").click();
  const corner = await spot(page, 20, 140);
  await dragBy(page, corner, [460 * corner.scale, 140 * corner.scale]);
  await page.getByText("3 pieces").waitFor();
  await button(page, "Align top").click();
  await eventually(async () => {
    const tops = await canvas(page).locator(".outline").evaluateAll((all) => all.map((outline) => Math.round(parseFloat(outline.style.top))));
    assert.deepEqual(tops, [90, 90, 90]);
  });
  await canvas(page).press("Escape");
  await button(page, "Add a view").click();
  await type(page, "Name", "Front");
  await page.getByText('There is already a view "Front"').waitFor();
  await type(page, "Name", "Back");

  await page.reload();
  await goTo(page, "Designer");
  await button(page, "Preview").click();
  await button(page, "ZamComp sidechain").click();
  await becomes(() => osc.read(address("Sidechain")), 0);
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Export").click()]);
  const exported = readFileSync(await download.path());
  await button(page, "Close the design").click();
  await button(page, "Discard them").click();
  await goTo(page, "Settings");
  await pickFile(page, button(page, "Import a template"), { name: download.suggestedFilename(), mimeType: "text/xml", buffer: exported });
  await becomes(() => osc.read(`/insert/${id}/template`), "ZamComp.xml");

  await page.reload();
  await page.locator(".state.live").waitFor();
  const face = await openFace(page);
  await face.getByText("<b>Squash</b>").waitFor();
  const dial = slider(face, "ZamComp threshold");
  await eventually(async () => assertNear((await dial.boundingBox()).width, 80, 0.5));
  assert.equal(await dial.locator(".lit").evaluate((arc) => getComputedStyle(arc).stroke), "rgb(192, 128, 32)");
  // Over the circle, which was drawn later.
  await dragBy(page, await centre(dial), [0, -96]);
  await eventually(async () => assertNear(await osc.read(address("Threshold")), 0.5, 0.01));
  await becomes(() => list(face, "View").getByRole("option").allTextContents(), ["Front", "Back", "Generated view"]);
  await openDesigner(page, "ZamComp on Kick");
  await button(face, "Close the face").click();
  await starter(page, "Reopen ZamComp.xml").click();
  const [again] = await Promise.all([page.waitForEvent("download"), button(page, "Export").click()]);
  assert.deepEqual(readFileSync(await again.path()), exported);
});

test("hand-written markup and scripts are kept, and the source marks its errors", async (t) => {
  const mixer = await demo(t, "laptop");
  const { page, osc, folder } = mixer;
  await osc.command("/insert/add", 1, "builtin:delay");
  const [markup, script] = ['<!-- mine --><table class="x"><tr><td>Kept</td></tr></table>', "if (1 < 2 && 3) pluginModel.setText('td', 'Ran');"];
  dropTemplate(mixer, forDelay(`<div style="width: 300px; height: 200px;">${markup}</div>`, script));
  await openDesigner(page, "Tempo delay on Kick");
  await starter(page, "Reopen Dropped.xml").click();
  await button(page, "Low cut").click();
  await button(page, "Slider").click();
  await canvas(page).press("Enter");
  await type(page, "Steps, from 0 to 1", "0 0,5 1");

  await button(page, "Source").click();
  const source = page.getByLabel("Source");
  await eventually(async () => assert.match(await source.inputValue(), /<step value="0.5"/));
  const good = await source.inputValue();
  await source.fill(good.replace("Kept", "Kept <PAGMeter />"));
  await page.getByRole("button", { name: "error: <PAGMeter> is outside any <PAGParameter>" }).click();
  assert.equal(await source.evaluate((area) => area.value.slice(area.selectionStart).slice(0, 9)), "<PAGMeter");
  assert.deepEqual([await page.locator("mark.error").count(), await button(page, "Save").isDisabled()], [1, true]);
  await button(page, "Undo").click();
  await becomes(() => source.inputValue(), good);
  await button(page, "Redo").click();
  await eventually(async () => assert.match(await source.inputValue(), /Kept <PAGMeter/));
  await source.fill(good.replace("</table>", "</table>Typed&nbsp;in<br>"));
  await button(page, "Save").click();
  await page.getByText("Saved as Dropped.xml").waitFor();
  const saved = readFileSync(join(folder, "data/templates/Dropped.xml"), "utf8");
  for (const part of [markup, script, "Typed&#160;in<br />", "<PAGLinearSlider"]) assert.ok(saved.includes(part), part);
  await button(page, "Preview").click();
  await page.getByText("Ran", { exact: true }).waitFor();
});

test("on a phone, the guide walks through the parameters that are not yet placed", async (t) => {
  const { page, osc } = await demo(t, "phone");
  const { id } = await osc.command("/insert/add", 1, "builtin:chorus");
  await openDesigner(page, "Chorus on Kick");
  await starter(page, "A blank panel").tap();
  await button(page, "Guided").tap();
  for (const [name, left] of [["Rate", 100], ["Depth", null], ["Mix", 300]]) {
    await page.getByText(`Tap where the knob for ${name} goes.`).waitFor();
    const { x, y } = await spot(page, left, 150);
    await (left ? page.touchscreen.tap(x, y) : button(page, "Skip it").tap());
  }
  await page.getByText("That is all, with 1 skipped.").waitFor();
  const [before, { scale }] = [Number(await field(page, "Left").inputValue()), await spot(page, 0, 0)];
  await (await fingers(page)).drag(canvas(page).locator(".outline.selected"), [40, 0]);
  await eventually(async () => assertNear(Number(await field(page, "Left").inputValue()), before + 40 / scale, 1.5));
  await button(page, "Save").tap();
  await becomes(() => osc.read(`/insert/${id}/template`), "Chorus.xml");
  const face = await openFace(page);
  await becomes(() => face.getByRole("slider").evaluateAll((all) => all.map((each) => each.ariaLabel)), ["Chorus rate", "Chorus mix"]);
});

test("neither half-typed text nor someone else's change to the file is lost", async (t) => {
  const mixer = await demo(t, "laptop");
  const { page, osc, folder } = mixer;
  const stored = (name) => readFileSync(join(folder, "data/templates", name), "utf8");
  const { id } = await osc.command("/insert/add", 1, "builtin:delay");
  await openDesigner(page, "Tempo delay on Kick");
  await starter(page, "The face that comes").waitFor();
  const labels = ["One", "Two"].map((text, index) => `<div style="position: absolute; left: ${100 * index}px; top: 0; width: 80px;">${text}</div>`);
  dropTemplate(mixer, forDelay(`<div style="position: relative; width: 300px; height: 200px;">${labels.join("")}</div>`));
  await starter(page, "Reopen Dropped.xml").click();
  await clickAt(page, 10, 8);
  await field(page, "Name").fill("First");
  await clickAt(page, 110, 8);
  await becomes(() => field(page, "Name").inputValue(), "Two");
  await field(page, "Name").fill("Second");
  await page.keyboard.press("Control+s");
  await page.getByText("Saved as Dropped.xml").waitFor();
  assert.match(stored("Dropped.xml"), />First<.*>Second</);

  dropTemplate(mixer, forDelay("Theirs"));
  await page.getByText("Dropped.xml has been changed on the host").waitFor();
  await button(page, "Save").click();
  await page.getByText("Saved as Delay.xml").waitFor();
  assert.deepEqual([stored("Dropped.xml"), stored("Delay.xml").includes("Second")], [forDelay("Theirs"), true]);

  await osc.command("/insert/add", 2, "builtin:delay");
  await osc.command("/insert/remove", id);
  await becomes(() => list(page, "Insert").getByRole("option").allTextContents(), ["Choose an insert…", "Tempo delay on Snare"]);
});
