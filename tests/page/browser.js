// Has scheck write a report, and opens it in headless Chromium with no network.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const SCHECK = process.env.SCHECK ?? join(process.env.CARGO_TARGET_DIR ?? join(ROOT, "target"), "debug/scheck");

const folder = mkdtempSync(join(tmpdir(), "scheck-page-"));
cpSync(join(ROOT, "examples"), folder, { recursive: true });
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });

/**
 * Errors in the pages' scripts, and anything that they tried to fetch.
 * @type {string[]}
 */
export const faults = [];

/**
 * @param {string[]} command The arguments of scheck, which runs beside a copy of the examples.
 * @param {Record<string, string>} files Further files to put there.
 * @param {import("playwright-core").BrowserContextOptions} options
 */
export async function report(command, files = {}, options = {}) {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const path = join(folder, "report.html");
  rmSync(path, { force: true });
  const done = spawnSync(SCHECK, [...command, "--report", path], { cwd: folder, encoding: "utf8" });
  assert.ok(done.status === 0 || done.status === 1, done.error ?? done.stdout + done.stderr);

  const page = await browser.newPage({ offline: true, viewport: { width: 1280, height: 800 }, ...options });
  const address = pathToFileURL(path).href;
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => faults.push(message.text()));
  page.on("request", (request) => request.url() !== address && faults.push(request.url()));
  await page.goto(address);
  return page;
}

export async function close() {
  await browser.close();
  rmSync(folder, { recursive: true });
}
