import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { button, goTo, slider } from "./support/browser.js";
import { becomes, demo, openPage } from "./support/scene.js";

test("a take is recorded, downloaded and played as a soundcheck, with a banner on every screen", async (t) => {
  const { page, osc, url, folder } = await demo(t, "laptop");
  const { id } = await osc.command("/user/add", "Kim", "", "musician");
  const phone = await openPage(t, (await osc.command("/user/invite", id, url)).url, "phone");
  await goTo(page, "Shows");
  await button(page, "Record").click();
  await page.getByText("No track is armed.").waitFor();
  await button(page, "Arm all inputs").click();
  await button(page, "Record Snare after its fader").click();
  await button(page, "24-bit").click();
  await button(page, "Record").click();
  await phone.getByText(/Recording demo 001 · 0:0[3-9]/).waitFor();
  await page.getByRole("button", { name: /^Empty/ }).click();
  await page.getByText("This ends the recording").waitFor();
  await button(page, "Close").click();
  await button(page, "Stop recording").click();
  await button(page, "Stop").click();

  await page.locator(".take summary").click();
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Download 01 Kick.wav").click()]);
  const take = join(folder, "data/recordings/demo 001");
  assert.ok(readFileSync(await download.path()).equals(readFileSync(join(take, "01 Kick.wav"))));
  assert.deepEqual(JSON.parse(readFileSync(join(take, "take.json"))).tracks.slice(0, 2).map(({ input }) => input), [true, false]);

  await button(page, "Virtual soundcheck with demo 001").click();
  await button(page, "Play").click();
  await phone.getByText("demo 001 is in place of the inputs").waitFor();
  assert.equal(await button(phone, "Back to live").count(), 0);
  await goTo(page, "Mix");
  await page.getByRole("region", { name: "Kick" }).getByText("Take").waitFor();
  assert.equal(await page.getByRole("region", { name: "Snare" }).getByText("Take").count(), 0);
  await button(page, "Loop the take").click();
  await button(page, "Play the take").click();
  await slider(page, "Position in the take").press("Home");
  const state = () => Promise.all(["loop", "playing", "position"].map((key) => osc.read(`/soundcheck/${key}`)));
  await becomes(state, [1, 0, 0]);
  await button(page, "Back to live").click();
  await phone.getByText("Virtual soundcheck").waitFor({ state: "detached" });
});
