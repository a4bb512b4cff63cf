// Takes a picture of every page at every size: node tests/browser/screenshots.js FOLDER [dark|light] [PATTERN]
import { join } from "node:path";

import { SCREENS, launch } from "./support/browser.js";
import { planTour } from "./support/tour.js";

const [folder, theme = "dark", pattern = ""] = process.argv.slice(2);
const cleanUps = [];
const t = { after: (cleanUp) => cleanUps.unshift(cleanUp) };

try {
  const browser = await launch();
  t.after(() => browser.close());
  const walk = await planTour(t, browser);
  for (const screen of Object.keys(SCREENS)) {
    await walk(screen, theme, async (page, name) => {
      if (!new RegExp(pattern).test(`${screen}-${name}`)) return;
      await page.waitForTimeout(400);
      await page.screenshot({ path: join(folder, `${screen}-${name}.png`) });
    });
  }
} finally {
  for (const cleanUp of cleanUps) await cleanUp();
}
