import assert from "node:assert/strict";
import { test } from "node:test";

import { REMOTE_NAME, button, fingers, goTo, list, slider, valueOf } from "./support/browser.js";
import { eventually } from "./support/mixer.js";
import { assertNear, becomes, demo, openPage } from "./support/scene.js";

const remote = (url) => url.replace("127.0.0.1", REMOTE_NAME);
const tabs = (page) => page.getByRole("navigation").getByRole("button").allTextContents();

test("an invited musician lands on their own mix, can change only that, and is shut out at once", async (t) => {
  const { page, osc } = await demo(t, "laptop");
  const { Lead, Guitar, Wedge } = await osc.tracks();
  const sendOf = async (track) =>
    track.sends.find(({ target }) => target === Wedge.id)?.id ?? (await osc.command("/send/add", track.id, Wedge.id, "pre-fader")).id;
  const levels = [`/send/${await sendOf(Guitar)}/gain`, `/send/${await sendOf(Lead)}/gain`];
  await osc.set(levels[0], -20);
  await osc.set(levels[1], -14);
  const read = async () => [await osc.read(levels[0]), await osc.read(levels[1])];

  await goTo(page, "Settings");
  await button(page, "Add a user").click();
  await page.getByLabel("Name", { exact: true }).fill("<i>Kim</i>");
  await button(page, "Add").click();
  const dialog = page.getByRole("dialog", { name: "<i>Kim</i>" });
  await button(dialog, "Make an invitation").click();
  const link = await dialog.getByLabel("Sign-in link", { exact: true }).inputValue();
  const phone = await openPage(t, remote(link), "phone");
  await phone.getByText("You have no mix in this show yet").waitFor();
  for (const name of ["Wedge", "Guitar", "Lead"]) await button(dialog, name).click();
  await phone.getByText("Guitar, Lead").waitFor();
  await becomes(() => tabs(phone), ["My mix", "Mix", "Channel", "Settings"]);

  const [hand, moreMe] = [await fingers(phone), slider(phone, "More me")];
  const box = await moreMe.boundingBox();
  assert.ok(box.y > 844 / 2 && box.width > 300 && box.height > 80, "it is not under the thumb");
  await hand.drag(moreMe, [60, 0]);
  const shown = await valueOf(moreMe);
  assert.ok(shown > -12, `${shown}`);
  await eventually(async () => (await read()).forEach((level, index) => assertNear(level, shown - 6 + 6 * index, 0.001)));
  await moreMe.press("Home");
  await becomes(read, [-144, -144]);
  await hand.drag(moreMe, [120, 0]);
  await eventually(async () => assertNear((await read()).reduce((guitar, lead) => lead - guitar), 6, 0.001));
  await osc.set(levels[1], -144);
  await osc.set(levels[0], -10);
  await becomes(() => valueOf(moreMe), -10);
  await hand.drag(moreMe, [20, 0]);
  await eventually(async () => assert.deepEqual((await read()).map((level) => level > -10 && level < -5), [true, false]));
  assert.equal(await osc.read(levels[1]), -144);
  await hand.drag(slider(phone, "Wedge level"), [-40, 0]);
  await eventually(async () => assert.ok((await osc.read(`/track/${Wedge.id}/gain`)) < -5));

  await goTo(phone, "Mix");
  assert.equal(await slider(phone, "Kick level").getAttribute("aria-disabled"), "true");
  await hand.drag(slider(phone, "Kick level"), [0, 80]);
  await phone.getByText("only on a mix or track of your own").waitFor();
  assert.deepEqual([await valueOf(slider(phone, "Kick level")), await osc.read("/track/1/gain")], [-3, -3]);
  await list(dialog, "Group").selectOption("engineer");
  await becomes(() => tabs(phone), ["My mix", "Mix", "Channel", "Routing", "Scenes", "Shows", "Settings"]);
  await button(dialog, "Revoke").click();
  await phone.getByText("That sign-in link is not valid").waitFor();
});

test("a group is made in the browser, and its user signs in by password and out again", async (t) => {
  const { page, osc, url } = await demo(t, "laptop");
  await goTo(page, "Settings");
  await button(page, "Add a group of users").click();
  await page.getByLabel("Name", { exact: true }).fill("Drum tech");
  await page.getByLabel("Levels, processing and players").check();
  await page.getByLabel("Only on their own tracks").check();
  await button(page, "Add").click();
  await button(page, "Edit Drum tech").click();
  await button(page.getByRole("dialog"), "Kick").click();
  await button(page, "Done").click();
  await osc.command("/user/add", "Sam", "forgotten", "Drum tech");
  await button(page, "Edit Sam").click();
  await page.getByLabel("New password").fill("remembered");
  await button(page, "Set").click();
  await page.getByText("The password has been set").waitFor();
  await button(page, "Done").click();

  const tablet = await openPage(t, remote(url), "tablet", { live: false });
  const signIn = async (password) => {
    await tablet.getByLabel("Name").fill("sam");
    await tablet.getByLabel("Password").fill(password);
    await button(tablet, "Sign in").tap();
  };
  await signIn("forgotten");
  await tablet.getByText("That name or that password is wrong.").waitFor();
  await signIn("remembered");
  await button(tablet, "Kick mute").tap();
  await becomes(() => osc.read("/track/1/mute"), 1);
  assert.equal(await button(tablet, "Snare mute").isDisabled(), true);

  await list(page, "Anyone else on the network").selectOption("Is let in as viewer");
  await goTo(tablet, "Settings");
  await button(tablet, "Sign out").tap();
  await button(tablet.getByRole("dialog"), "Sign out").tap();
  await tablet.getByText("A guest").waitFor();
  await becomes(async () => (await osc.command("/user/list")).users[0].tokens, []);
  await list(page, "Anyone else on the network").selectOption("Must sign in");
  await tablet.getByText("Sign in to Foldback").waitFor();
});

test("a user and a group cannot be given one name, by which they would share their mixes", async (t) => {
  const { page, osc } = await demo(t, "laptop");
  await osc.command("/user/add", "Kim", "", "viewer");
  await goTo(page, "Settings");
  for (const [opener, name, other] of [["Add a user", "Musician", "A group"], ["Add a group of users", "kim", "A user"]]) {
    await button(page, opener).click();
    await page.getByRole("dialog").getByLabel("Name", { exact: true }).fill(name);
    await page.waitForTimeout(500);
    await page.keyboard.press("Enter");
    await page.getByText(`${other} has that name`).waitFor();
    await button(page, "Close").click();
  }
  const { users, groups } = await osc.command("/user/list");
  assert.deepEqual([users.length, groups.length], [1, 4]);
});
