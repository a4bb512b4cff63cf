import assert from "node:assert/strict";
import { test } from "node:test";

import { fingers, slider, valueOf } from "./support/browser.js";
import { startJack } from "./support/jack.js";
import { startMixer } from "./support/mixer.js";
import { assertNear, becomes, openPage } from "./support/scene.js";

test("a fader dragged on a phone changes the JACK output by what it shows, and moves on a laptop", async (t) => {
  const jack = await startJack(t);
  const { url, osc } = await startMixer(t, { device: "jack", env: jack.env });
  await becomes(async () => [await osc.read("/device/inputs"), await osc.read("/device/outputs")], [8, 8]);
  await osc.command("/show/new", "empty");
  await osc.command("/track/add", "audio", "Vocal", 1);
  await osc.command("/track/add", "output", "Main", 1);
  for (const [from, to] of [["in/8", "track/1"], ["track/1", "track/2"], ["track/2", "out/7"]]) {
    await osc.command("/connect", from, to);
  }
  await jack.feed(8);
  const [phone, laptop] = [await openPage(t, url, "phone"), await openPage(t, url, "laptop")];
  const before = await jack.level(7);
  assertNear(before, 20 * Math.log10(0.2), 0.05);

  const cap = () => slider(laptop, "Vocal level").locator(".cap").boundingBox();
  const capBefore = await cap();
  await (await fingers(phone)).drag(slider(phone, "Vocal level").locator(".cap"), [0, 110]);
  const shown = await valueOf(slider(phone, "Vocal level"));
  assert.ok(shown < -6 && shown > -30, `the fader shows ${shown} dB`);
  await becomes(() => valueOf(slider(laptop, "Vocal level")), shown);
  assert.ok((await cap()).y > capBefore.y + 30);

  const change = (await jack.level(7)) - before;
  t.diagnostic(`the fader shows ${shown} dB; the output changed by ${change.toFixed(3)} dB`);
  assertNear(change, shown, 0.05);
});
