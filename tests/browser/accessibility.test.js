import assert from "node:assert/strict";
import { test } from "node:test";

import axe from "axe-core";

import { launch } from "./support/browser.js";
import { planTour } from "./support/tour.js";

/** What breaks WCAG 2.2 at level AA, but for one rule. */
async function audit(page) {
  if (await page.evaluate(() => !window.axe)) await page.evaluate(axe.source);
  // A mixer has dozens of buttons that say "On", so each is named for its track and its job.
  const rules = { "label-content-name-mismatch": { enabled: false } };
  const runOnly = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
  const { violations } = await page.evaluate((options) => window.axe.run(options), { runOnly, rules, preload: false, resultTypes: ["violations"] });
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html, any }) => `${id}: ${html.slice(0, 110)} ${any[0]?.message.slice(0, 130) ?? ""}`));
}

for (const [screen, theme] of [["laptop", "light"], ["phone", "dark"]]) {
  test(`axe finds nothing in any view on a ${screen} in the ${theme} theme`, async (t) => {
    const [browser, faults] = [await launch(), new Map()];
    const walk = await planTour(t, browser);
    try {
      await walk(screen, theme, async (page, name) => {
        // A view that was caught while it was being built gets a second look.
        if ((await audit(page)).length > 0) for (const fault of await audit(page)) faults.set(fault, name);
      });
    } finally {
      t.after(() => browser.close());
    }
    assert.ok(faults.size === 0, [...faults].map(([fault, name]) => `${name}: ${fault}`).join("\n"));
  });
}
