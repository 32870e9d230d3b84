// The playground as a person uses it, in either of its editors.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { ROOT, scratchDirectory } from "./files.js";
import { serve } from "./tenure.js";
import { until } from "./wait.js";

export const CDN = "https://cdn.jsdelivr.net/npm/";

/** A directory for --playground-assets. */
export function fetchAssets() {
  const directory = scratchDirectory();
  execFileSync(join(ROOT, "scripts/playground-assets.sh"), [directory]);
  return directory;
}

/** Pastes all that the demo printed into the secret field. */
async function pasteSecrets(page, server) {
  await page.locator('#examples [aria-current="true"]').waitFor();
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.evaluate((text) => navigator.clipboard.writeText(text), server.stdout.join("\n"));
  await page.locator("#secret").press("ControlOrMeta+V");
}

function editor(runButton, readResponse) {
  return {
    ready: () => runButton.waitFor(),
    /** Runs the operation and gives the answer as shown. */
    async run() {
      await runButton.click();
      return JSON.parse(await until("an answer on the page", readResponse));
    },
  };
}

export function graphiql(page) {
  // CodeMirror draws only the lines in view.
  const read = () =>
    page.locator(".result-window .CodeMirror").evaluate((pane) => pane.CodeMirror.getValue());
  return editor(page.locator(".graphiql-execute-button"), read);
}

export function plainForm(page) {
  return editor(page.getByRole("button", { name: "Run", exact: true }), () =>
    page.locator("#response").textContent(),
  );
}

/** Opens the playground on a new demo, since the examples change its data. */
export async function openDemo(t, page, flags = [], binary = undefined) {
  const server = await serve(["--demo", "--metrics", ...flags], undefined, { binary });
  t.after(() => server.stop());
  await page.goto(server.url, { waitUntil: "domcontentloaded" });
  await pasteSecrets(page, server);
  return server;
}

/** Runs each example in turn, by the page's own buttons, and gives the answers by title. */
export async function walk(page, editor, server) {
  const answers = new Map();
  const next = page.getByRole("button", { name: "Next example" });
  for (;;) {
    const title = await page.locator('#examples [aria-current="true"]').textContent();
    const answer = await editor.run();
    answers.set(title, answer);
    if (answer.note) await until("the subscription", () => server.subscriptions());
    if (await next.isDisabled()) return answers;
    await next.click();
  }
}
