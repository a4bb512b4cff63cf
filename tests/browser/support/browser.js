// Chromium pages, and fingers to put on them.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

import { chromium } from "playwright-core";

export const SCREENS = {
  phone: { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true },
  "phone-sideways": { viewport: { width: 844, height: 390 }, hasTouch: true, isMobile: true },
  tablet: { viewport: { width: 1024, height: 768 }, hasTouch: true, isMobile: true },
  laptop: { viewport: { width: 1440, height: 900 } },
};

/** A name for loopback that is, like a mixer on Wi-Fi, neither local nor a secure origin. */
export const REMOTE_NAME = "mixer.test";

export function launch() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const found = names.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name))).find(existsSync);
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? found,
    // No other name resolves, so nothing can leave the machine.
    args: ["--disable-quic", `--host-resolver-rules=MAP ${REMOTE_NAME} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1`],
  });
}

/** Opens the client. The test `t` fails if the page throws, panics or logs an error that is not `expected`. */
export async function open(t, browser, url, screen = "laptop", { live = true, whole = true, prepare, expected, ...options } = {}) {
  const context = await browser.newContext({ ...SCREENS[screen], ...options });
  const page = await context.newPage();
  const faults = [];
  page.setDefaultTimeout(15_000);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => {
    if (message.type() === "error" && !message.text().includes("WebSocket connection") && !expected?.test(message.text())) faults.push(message.text());
  });
  t.after(async () => {
    await context.close();
    if (faults.length > 0) process.exitCode = 1;
    assert.deepEqual(faults, []);
  });
  await prepare?.(page);
  await page.goto(url);
  if (live) await page.locator(".state.live").waitFor();
  // The layer for faces comes with the client's second file.
  if (live && whole) await page.locator(".faces").waitFor({ state: "attached" });
  return page;
}

export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const slider = (scope, name) => scope.getByRole("slider", { name, exact: true }).last();
export const list = (scope, name) => scope.getByRole("combobox", { name, exact: true });
export const valueOf = async (control) => Number(await control.getAttribute("aria-valuenow"));
export const goTo = (page, name) => button(page.getByRole("navigation"), name).click();

export const section = (page, name) => button(page.locator(".sections"), name).click();

/** Adds an insert to the selected track. `choice` is such as "Reverb" or "ZamComp as CLAP". */
export async function addInsert(page, choice) {
  await button(page, "Add an insert").click();
  await button(page, `Add ${choice}`).click();
  await page.getByRole("dialog").waitFor({ state: "detached" });
}

export async function centre(locator) {
  const box = await locator.boundingBox();
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

/** Real touches, which the browser turns into pointer events, scrolling and clicks by its own rules. */
export async function fingers(page) {
  const session = await page.context().newCDPSession(page);
  const down = new Map();
  const send = (type, touchPoints = [...down.values()]) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
  const hand = {
    async land(id, point) {
      down.set(id, { id, ...point });
      await send("touchStart");
    },
    /** Moves each finger, by id, through `[right, down]` pixels. */
    async slide(moves, steps = 8) {
      for (let step = 0; step < steps; step += 1) {
        for (const [id, [x, y]] of Object.entries(moves)) {
          const finger = down.get(Number(id));
          down.set(finger.id, { ...finger, x: finger.x + x / steps, y: finger.y + y / steps });
        }
        await send("touchMove");
      }
    },
    async lift(id) {
      const finger = down.get(id);
      down.delete(id);
      await send("touchEnd", down.size > 0 ? [finger] : []);
    },
    async cancel() {
      down.clear();
      await send("touchCancel");
    },
    async drag(locator, by) {
      await hand.land(0, await centre(locator));
      await hand.slide({ 0: by });
      // Lifted in motion it would be a flick, and Chromium takes the next tap as the end of that.
      await page.waitForTimeout(150);
      await hand.lift(0);
    },
  };
  return hand;
}
