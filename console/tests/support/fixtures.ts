import { test as base, expect, type Page } from "@playwright/test";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { preview } from "vite";
import { Api } from "./api";
import { emailOf, Server, type Account } from "./server";

interface Fixtures {
  server: Server;
  api: Api;
  /** Opens `path` and signs in through the form. */
  signIn: (account: Account, path?: string) => Promise<void>;
}

export const test = base.extend<Fixtures>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  server: async ({}, use, info) => {
    const folder = await mkdtemp(join(tmpdir(), "tenure-web-"));
    const server = new Server(join(folder, "tenure.db"));
    try {
      await server.start();
      await use(server);
      if (info.status !== info.expectedStatus) await info.attach("server log", { body: server.log });
    } finally {
      await server.stop();
      await rm(folder, { recursive: true });
    }
  },

  // The built app, behind the proxy in vite.config.ts.
  baseURL: async ({ server }, use) => {
    process.env.TENURE_URL = server.url;
    const site = await preview({ logLevel: "silent", preview: { host: "127.0.0.1", port: 0 } });
    await use(site.resolvedUrls?.local[0]);
    await site.close();
  },

  page: async ({ page }, use) => {
    const uncaught: Error[] = [];
    page.on("pageerror", (error) => uncaught.push(error));
    await use(page);
    expect(uncaught).toEqual([]);
  },

  api: ({ server }, use) => use(new Api(server)),

  signIn: ({ page, server }, use) =>
    use(async (account, path = "/") => {
      await page.goto(path);
      await submitSignIn(page, account, server.password);
      await expect(page.getByRole("button", { name: "Sign out" })).toBeVisible();
    }),
});

export async function submitSignIn(page: Page, account: Account, password: string) {
  await page.getByLabel("Organization").fill("demo");
  await page.getByLabel("Email").fill(emailOf(account));
  await page.getByLabel("Password").fill(password);
  await page.getByRole("button", { name: "Sign in" }).click();
}

/** The app refetches once, a second after subscribing. Past that, only the subscription brings news. */
export const outwaitCatchUp = (page: Page) => page.waitForTimeout(2000);

export const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });

export const row = (page: Page, text: string) => page.getByRole("row").filter({ hasText: text });

export const inSeconds = (seconds: number) => new Date(Date.now() + seconds * 1000).toISOString();

export const inDays = (days: number) => inSeconds(days * 24 * 60 * 60);

export { expect };
