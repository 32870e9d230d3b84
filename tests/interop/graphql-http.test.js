import assert from "node:assert/strict";
import { after, test } from "node:test";
import { serverAudits } from "graphql-http";
import { serve } from "./support/tenure.js";

const server = await serve([]);
after(() => server.stop());

const audits = serverAudits({ url: server.endpoint });

test("graphql-http has 61 audits", () => assert.equal(audits.length, 61));

for (const { id, name, fn } of audits) {
  test(`${id} ${name}`, async () => {
    const { status, reason } = await fn();
    assert.equal(status, "ok", reason);
  });
}
