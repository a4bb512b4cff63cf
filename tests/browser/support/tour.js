// A walk through every view, on a mixer that has something to show in each.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { REMOTE_NAME, button, goTo, list, open, section } from "./browser.js";
import { tour } from "./instruments.js";
import { midiPart, stageBox } from "./midi.js";
import { install, startMixer } from "./mixer.js";

const ZAM = ["/usr/lib/vst3/ZamEQ2.vst3", "/usr/lib/vst3/ZaMaximX2.vst3"];

/** Returns a function that opens a page, and calls `visit` with it and a name at each view. */
export async function planTour(t, browser) {
  const { url, osc, folder: scratch } = await startMixer(t);
  execFileSync("sox", ["-n", "-r", "8000", join(scratch, "data/media/Walk-in music.flac"), "synth", "200", "sine", "220"]);
  await osc.command("/show/copy", "Friday at the Lantern");
  const { Snare, Bells, Organ, Lead, Wedge } = await osc.tracks();
  await osc.set(`/track/${Snare.id}/solo`, 1);
  await osc.set(`/track/${Bells.id}/mute`, 1);
  await osc.set(`/track/${Organ.id}/player/file`, "Walk-in music.flac");
  writeFileSync(join(scratch, "data/plugins/Broken.clap"), "");
  const installed = await install({ folder: scratch, osc }, "/usr/lib/vst3/ZamComp.vst3", "/usr/lib/clap/ZamComp.clap", ...ZAM, "Synth.vst3", "Probe.vst3");
  const plugins = installed.filter(({ format }) => format !== "clap");
  for (const { uri, name } of plugins) {
    const { id, params } = await osc.command("/insert/add", Organ.id, uri);
    // It crashes, and so shows a failure.
    if (name === "Probe") await osc.set(`/insert/${id}/param/${params[1].key}`, 0.75);
  }
  const drums = await osc.command("/group/add", "dca", "Kit");
  for (const track of [1, 2, 3]) await osc.command("/group/assign", drums.id, track, 1);
  await osc.command("/group/add", "mute", "All mics");

  for (const [name, level] of [["Walk-in", -30], ["First song", -9], ["Encore", -3]]) {
    await osc.set("/track/1/gain", level);
    await osc.command("/scene/store", name);
  }
  for (const track of [1, 2, 3]) await osc.set(`/track/${track}/arm`, 1);
  await osc.command("/record/start");
  await new Promise((wake) => setTimeout(wake, 1500));
  await osc.command("/record/stop");
  const kim = await osc.command("/user/add", "Kim", "", "musician");
  const invitation = (await osc.command("/user/invite", kim.id, url)).url;
  for (const track of [Lead, Wedge]) await osc.set(`/track/${track.id}/crew`, "Kim");

  for (const protocol of ["moe", "rtp"]) await osc.set(`/settings/${protocol}/on`, 1);
  await osc.set("/settings/rtp/peers", "127.0.0.9");
  const box = await stageBox(t);
  box.table.push([0x02, 1, 0]);
  await osc.command("/midi/route/add", "moe/2/a", "scenes", 16);
  await osc.command("/midi/route/add", "player", "moe/2/b");
  await osc.command("/midi/mapping/add", "/track/1/gain", "port/Motor faders", 1, "bend", "pickup");
  await osc.command("/midi/mapping/add", "/track/2/mute", "moe/2/a", 1, "note/17", "toggle");

  const band = await startMixer(t, { show: null });

  return async (screen, theme, visit) => {
    const prepare = (page) => page.addInitScript((theme) => localStorage.setItem("foldback.theme", theme), theme);
    const page = await open(t, browser, band.url, screen, { prepare, deviceScaleFactor: 1 });
    const take = (name) => visit(page, name);
    const dialog = async (opener, name) => {
      await button(page, opener).click();
      await page.getByRole("dialog").waitFor();
      await take(name);
      await page.keyboard.press("Escape");
    };
    await take("demo");
    await tour(page, take);
    await page.goto(url);
    await page.locator(".strip").first().waitFor();
    await take("mix");
    await osc.set("/notice/text", "");
    await dialog("Add a track", "add-track");
    await dialog("Reorder tracks", "reorder");
    await dialog("Listen", "listen");
    await dialog("Layers", "layers");
    await dialog("Your changes", "undo");
    await button(page, "Groups").click();
    await take("groups");
    await button(page.locator(".mixes"), "Wedge").click();
    await take("sends");
    await button(page.locator(".mixes"), "Main").click();
    const isPhone = screen.startsWith("phone");
    if (isPhone) await goTo(page, "Channel");
    await dialog("More", "more");
    for (const name of ["EQ", "Gate", "Comp", "Route"]) {
      await section(page, name);
      await take(name.toLowerCase());
    }
    await (isPhone ? list(page, "Selected track").selectOption("Organ") : page.locator(".strip .name", { hasText: "Organ" }).click());
    await section(page, "Inserts");
    for (const { name } of plugins) {
      await button(page, `Show ${name}`).click();
      if (name === "Synth") await button(page, "Keyboard").click();
      await page.locator(".stage").scrollIntoViewIfNeeded();
      await take(name.toLowerCase().replace(" ", "-"));
      if (await button(page, "Face").isHidden()) continue;
      await button(page, "Face").click();
      await take(`face-${name.toLowerCase().replace(" ", "-")}`);
      await button(page, "Close the face").click();
    }
    await dialog("Options", "insert-options");
    await dialog("Add an insert", "add-insert");
    await section(page, "Route");
    await button(page, "File").click();
    await take("player");
    await button(page, "Sine").click();
    await goTo(page, "Scenes");
    await take("scenes");
    await dialog("Walk-in", "scene");
    await midiPart(page, "Patch");
    await page.waitForTimeout(200);
    for (const velocity of [100, 0]) box.play(0x90, 60, velocity);
    await take("midi-patch");
    await dialog("Box 2 A to Scenes", "midi-route");
    for (const name of ["Play", "Network", "Boxes", "Control"]) {
      await midiPart(page, name);
      await take(`midi-${name.toLowerCase()}`);
    }
    await dialog("Options of Kick level", "midi-mapping");
    await button(page, "Learn").click();
    await take("midi-learn");
    await button(page, "Done").click();
    for (const name of ["Routing", "Shows", "Settings"]) {
      await goTo(page, name);
      await take(name.toLowerCase());
    }
    await button(page, "Look for new ones").scrollIntoViewIfNeeded();
    await page.locator(".folders").scrollIntoViewIfNeeded();
    await take("settings-plug-ins");
    await button(page, "Open the designer").scrollIntoViewIfNeeded();
    await take("settings-templates");
    await button(page, "Add a user").scrollIntoViewIfNeeded();
    await take("settings-users");
    await dialog("Edit Kim", "user");
    await dialog("Edit musician", "user-group");
    await button(page, "Open the designer").click();
    await list(page, "Insert").selectOption("ZamComp on Organ");
    await take("designer-start");
    await page.getByText("Its generated layout").click();
    await page.getByLabel("Canvas").press(" ");
    await page.getByLabel("Canvas").press(" ");
    await take("designer");
    await button(page, "By moving").click();
    await take("designer-moving");
    await button(page, "Source").click();
    await page.getByLabel("Source").pressSequentially("<b onclick>");
    await take("designer-source");
    await page.goto(url.replace("127.0.0.1", REMOTE_NAME));
    await button(page, "Sign in").waitFor();
    await take("sign-in");
    await page.goto(invitation.replace("127.0.0.1", REMOTE_NAME));
    await page.getByText("More me").waitFor();
    await take("my-mix");
    await page.goto(url);
    await osc.command("/soundcheck/start", "demo 001");
    await goTo(page, "Shows");
    await page.locator(".take summary").click();
    await take("soundcheck");
    await osc.command("/soundcheck/stop");
    await goTo(page, "Settings");
    await button(page, "Lock the screen").click();
    await take("lock");
    await page.close();
  };
}
