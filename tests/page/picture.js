// Takes the picture of the report that the README shows.

import { join } from "node:path";
import { ROOT, close, report } from "./browser.js";

const page = await report(["verify", "copy.s", "--spec", "identity"], {}, { viewport: { width: 1600, height: 700 } });
for (let step = 0; step < 8; step++) await page.keyboard.press("ArrowRight");
await page.screenshot({ path: join(ROOT, "docs/report.png"), fullPage: true });
await close();
