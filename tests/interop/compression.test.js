import assert from "node:assert/strict";
import { once } from "node:events";
import { get } from "node:http";
import { buffer } from "node:stream/consumers";
import { after, test } from "node:test";
import { gunzipSync } from "node:zlib";
import { getIntrospectionQuery } from "graphql";
import { serve } from "./support/tenure.js";

const server = await serve([]);
after(() => server.stop());

/** Not by fetch, which would decompress the body. */
async function introspect(headers) {
  const url = `${server.endpoint}?${new URLSearchParams({ query: getIntrospectionQuery() })}`;
  const [response] = await once(get(url, { headers, agent: false }), "response");
  assert.equal(response.statusCode, 200);
  return { headers: response.headers, body: await buffer(response) };
}

test("a browser's Accept-Encoding gets the same answer in a fifth of the bytes", async () => {
  const plain = await introspect({});
  const packed = await introspect({ "accept-encoding": "gzip, deflate, br, zstd" });
  assert.equal(packed.headers["content-encoding"], "gzip");
  assert.match(packed.headers.vary, /accept-encoding/i);
  assert.ok(gunzipSync(packed.body).equals(plain.body));
  assert.ok(
    packed.body.length < plain.body.length / 5,
    `${packed.body.length} of ${plain.body.length} bytes`,
  );
});

test("a client that does not ask for gzip, or declines it, gets plain JSON", async () => {
  for (const asked of [{}, { "accept-encoding": "identity" }, { "accept-encoding": "gzip;q=0" }]) {
    const { headers, body } = await introspect(asked);
    assert.equal(headers["content-encoding"], undefined);
    assert.equal(JSON.parse(body).data.__schema.queryType.name, "Query");
  }
});
