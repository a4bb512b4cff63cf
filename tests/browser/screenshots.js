// Takes a picture of every page at every size: node tests/browser/screenshots.js FOLDER [light]
import { execFileSync } from "node:child_process";
import { join } from "node:path";

import { SCREENS, button, goTo, launch, open } from "./support/browser.js";
import { startMixer } from "./support/mixer.js";

const [folder, theme = "dark"] = process.argv.slice(2);
const cleanUps = [];
const t = { after: (cleanUp) => cleanUps.unshift(cleanUp) };

try {
  const [{ url, osc, folder: scratch }, browser] = [await startMixer(t), await launch()];
  t.after(() => browser.close());
  execFileSync("sox", ["-n", "-r", "8000", join(scratch, "data/media/Walk-in music.flac"), "synth", "200", "sine", "220"]);
  await osc.command("/show/copy", "Friday at the Lantern");
  const { Snare, Bells, Organ } = await osc.tracks();
  await osc.set(`/track/${Snare.id}/solo`, 1);
  await osc.set(`/track/${Bells.id}/mute`, 1);
  await osc.set(`/track/${Organ.id}/player/file`, "Walk-in music.flac");

  for (const screen of Object.keys(SCREENS)) {
    const prepare = (page) => page.addInitScript((theme) => localStorage.setItem("foldback.theme", theme), theme);
    const page = await open(t, browser, url, screen, { prepare, deviceScaleFactor: 1 });
    const take = async (name) => {
      await page.waitForTimeout(700);
      await page.screenshot({ path: join(folder, `${screen}-${name}.png`) });
    };
    const dialog = async (opener, name) => {
      await button(page, opener).click();
      await take(name);
      await page.keyboard.press("Escape");
    };
    await take("mix");
    await dialog("Add a track", "add-track");
    await dialog("Reorder tracks", "reorder");
    await dialog("Listen", "listen");
    await button(page.locator(".mixes"), "Wedge").click();
    await take("sends");
    if (screen.startsWith("phone")) {
      await goTo(page, "Channel");
      await take("channel");
      await page.getByLabel("Selected track").selectOption("Organ");
    } else {
      await button(page, "Organ").click();
    }
    await button(page, "File").click();
    await take("player");
    await button(page, "Sine").click();
    for (const name of ["Routing", "Shows", "Settings"]) {
      await goTo(page, name);
      await take(name.toLowerCase());
    }
    await page.close();
  }
} finally {
  for (const cleanUp of cleanUps) await cleanUp();
}
