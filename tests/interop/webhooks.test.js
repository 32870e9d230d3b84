// The Standard Webhooks library verifies what Tenure sends.
import assert from "node:assert/strict";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { Webhook } from "standardwebhooks";
import { newSharedDatabase } from "./support/database.js";
import { listen } from "./support/listen.js";
import { command, serve } from "./support/tenure.js";
import { until } from "./support/wait.js";

const database = await newSharedDatabase();

test(`both secrets verify during a rotation, and no other, on ${database.engine}`, async (t) => {
  const admin = await command("init", "--organization=acme", "--email=root@acme.test", "--database-url", database.url);
  const server = await serve(["--webhook-allow", "127.0.0.1"], database.url);
  t.after(() => server.stop().then(database.drop));
  const received = [];
  const url = await listen(async (request, response) => {
    received.push([await text(request), request.headers]);
    response.end();
  });
  const change = async (mutation, input, fields = "__typename") =>
    (await server.data(admin, `mutation { it: ${mutation}(input: {${input}}) { ${fields} } }`)).it;
  const delivery = async () => {
    await change("createProject", 'name: "Camp", externalId: "é ✓ ' + Math.random() + '"');
    return until("a delivery", () => received.pop());
  };
  const verify = (secret, [body, headers]) => new Webhook(secret).verify(body, headers).type;

  const { webhook, secret } = await change("createWebhook", `url: "${url}", actions: ["createProject"]`, "webhook { id } secret");
  const rotate = async () => (await change("rotateWebhookSecret", `id: "${webhook.id}"`, "secret")).secret;
  const first = await delivery();
  assert.equal(verify(secret, first), "createProject");
  assert.throws(() => verify(secret, [first[0].replace("createProject", "deleteProject"), first[1]]), /signature/);

  const second = await rotate();
  const during = await delivery();
  assert.deepEqual([verify(secret, during), verify(second, during)], ["createProject", "createProject"]);
  assert.throws(() => verify(second, first), /signature/);

  const third = await rotate();
  const later = await delivery();
  assert.equal(verify(third, later), "createProject");
  assert.throws(() => verify(secret, later), /signature/);
});
