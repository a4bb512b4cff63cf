// What every test file starts from.
import assert from "node:assert/strict";
import { after, before } from "node:test";

import { launch, open } from "./browser.js";
import { eventually, startMixer } from "./mixer.js";

let browser;
before(async () => (browser = await launch()));
after(() => browser.close());

export const openPage = (t, url, screen, options) => open(t, browser, url, screen, options);

/** A mixer with the show of test signals, and a page on it. Kick is track 1 at -3 dB. */
export async function demo(t, screen, options) {
  const mixer = await startMixer(t);
  return { ...mixer, page: await openPage(t, mixer.url, screen, options) };
}

export const becomes = (read, expected) => eventually(async () => assert.deepEqual(await read(), expected));

export function assertNear(found, expected, tolerance) {
  assert.ok(Math.abs(found - expected) <= tolerance, `${found} is not within ${tolerance} of ${expected}`);
}
