// The way to an instrument's page.
import { button, goTo, list, section } from "./browser.js";

/** `name` is such as "Kick: Groovebox". The selected track must have an instrument. */
export async function openInstrument(page, name) {
  if (await page.locator(".instrument").isHidden()) {
    if (await button(page.getByRole("navigation"), "Play").isVisible()) await goTo(page, "Play");
    else {
      await goTo(page, "Channel");
      await section(page, "Route");
      await page.locator(".opener").first().click();
    }
  }
  await list(page, "Instrument").selectOption(name);
}

/** Shows each part of each of the demo's instruments in turn, and calls `visit` with a name for it. */
export async function tour(page, visit) {
  for (const [name, word] of [["Hats: Groovebox", "groovebox"], ["Keys: SoundFont player", "soundfont"], ["Lead: Touch synth", "touchsynth"]]) {
    await openInstrument(page, name);
    await page.locator(`.${word}`).waitFor();
    await visit(word);
    if (word === "touchsynth") {
      await button(page, "Sound").click();
      await list(page, "Wave").selectOption("Drawn");
    }
    for (const part of await page.getByRole("group", { name: "Part" }).getByRole("button").all()) {
      await part.click();
      await visit(`${word}-${(await part.textContent()).toLowerCase()}`);
    }
  }
  await button(page, "Scale").click();
  await button(page, "Build a scale").click();
  await visit("touchsynth-builder");
}
