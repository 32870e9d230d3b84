import { join } from "node:path";
import { chromium } from "playwright-core";

export function launch() {
  return chromium.launch({
    executablePath: process.env.CHROMIUM || "/usr/bin/chromium",
    // Chromium's sandbox does not start as root.
    chromiumSandbox: process.getuid?.() !== 0,
    // Also covers what Chromium itself would fetch, which no page route sees.
    args: ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
}

/** A page that cannot leave loopback, with the URLs that it was denied and its console's errors. */
export async function newPage(t, browser, options) {
  const context = await browser.newContext({ viewport: { width: 1360, height: 860 }, ...options });
  t.after(() => context.close());
  const [blocked, errors] = [[], []];
  await context.route(
    ({ hostname }) => hostname !== "127.0.0.1",
    (route) => {
      blocked.push(route.request().url());
      return route.abort();
    },
  );
  const page = await context.newPage();
  page.on("pageerror", (error) => errors.push(String(error)));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  return { page, blocked, errors };
}

export const screenshot = (page, name) =>
  page.screenshot({ path: join(import.meta.dirname, `../screenshots/${name}.png`) });
