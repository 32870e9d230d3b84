// The graphql-ws client listens on one server while every change is made on another.
import assert from "node:assert/strict";
import { after, describe, test } from "node:test";
import { createClient } from "graphql-ws";
import { newSharedDatabase } from "./support/database.js";
import { serve } from "./support/tenure.js";
import { until } from "./support/wait.js";

const database = await newSharedDatabase();
const writer = await serve(["--demo"], database.url);
const listener = await serve(["--metrics"], database.url);
after(() => Promise.all([writer.stop(), listener.stop()]).finally(database.drop));

const [ada, uma] = [writer.secretOf("ada"), writer.secretOf("uma")];
const subscribers = (count) =>
  until(`${count} subscriptions`, async () => (await listener.subscriptions()) === count);

async function mutate(secret, name, input, selection = "profile { id }", inputType = "ProfileActionInput") {
  const query = `mutation ($input: ${inputType}!) { ${name}(input: $input) { ${selection} } }`;
  return (await writer.data(secret, query, { input }))[name];
}

async function newProject() {
  return (await mutate(ada, "createProject", { name: "Regatta" }, "project { id }", "CreateProjectInput"))
    .project.id;
}

async function inviteUma(projectId, terms) {
  const input = { projectId, email: "uma@example.org", role: "PROJECT_PARTICIPANT", ...terms };
  return (await mutate(ada, "inviteUser", input, "profile { id }", "InviteUserInput")).profile.id;
}

/** Subscribes, and gives a function that waits for the next result, list of errors or close event. */
function watch(t, secret, projectId) {
  const url = listener.endpoint.replace("http", "ws");
  const client = createClient({
    url,
    connectionParams: { authorization: `Bearer ${secret}` },
    retryAttempts: 0,
  });
  t.after(async () => {
    await client.dispose();
    await subscribers(0);
  });
  const query = `subscription ($projectId: ID) {
    profileChanged(projectId: $projectId) { kind at profileId profile { status isActive } }
  }`;
  const received = [];
  client.subscribe(
    { query, variables: { projectId } },
    {
      next: ({ data, errors }) => received.push(errors ? { errors } : data.profileChanged),
      error: (error) => received.push(Array.isArray(error) ? { errors: error } : { closed: error.code }),
      complete: () => received.push({ complete: true }),
    },
  );
  return () => until("a message", () => received.shift());
}

describe(`two servers on ${database.engine}`, () => {
  test("a project's admin receives each change, in order", async (t) => {
    const projectId = await newProject();
    const next = watch(t, ada, projectId);
    await subscribers(1);

    const id = await inviteUma(projectId);
    const created = await next();
    assert.deepEqual([created.kind, created.profileId, created.profile.isActive], ["CREATED", id, false]);
    await mutate(uma, "acceptInvitation", { id });
    const updated = await next();
    assert.deepEqual([updated.kind, updated.profileId, updated.profile.isActive], ["UPDATED", id, true]);
    await mutate(ada, "deleteProfile", { id }, "deletedId");
    const deleted = await next();
    assert.deepEqual([deleted.kind, deleted.profileId, deleted.profile], ["DELETED", id, null]);
  });

  test("a user hears of their own expiry once, within five seconds, stamped with its instant", async (t) => {
    const end = new Date(Date.now() + 5000);
    const id = await inviteUma(await newProject(), { accessEnd: end });
    await mutate(uma, "acceptInvitation", { id });
    const next = watch(t, uma);

    const { kind, at, profileId, profile } = await next();
    const delay = Date.now() - end;
    assert.deepEqual([kind, new Date(at), profileId], ["EXPIRED", end, id]);
    assert.deepEqual(profile, { status: "EXPIRED", isActive: false });
    assert.ok(delay >= 0 && delay < 5000, `It came ${delay} ms after the end.`);

    // By then both servers have had their turn, and a second event would come before this one.
    await until("five seconds to pass", () => Date.now() - end > 5000);
    await mutate(ada, "deleteProfile", { id }, "deletedId");
    assert.equal((await next()).kind, "DELETED");
  });

  test("a participant may not follow the project", async (t) => {
    const projectId = await newProject();
    await mutate(uma, "acceptInvitation", { id: await inviteUma(projectId) });
    const { errors } = await watch(t, uma, projectId)();
    assert.equal(errors?.[0].extensions.code, "FORBIDDEN");
  });

  test("revoking a secret ends its subscription", async (t) => {
    const { secret, token } = await mutate(
      ada,
      "createToken",
      { name: "Screen" },
      "secret token { id }",
      "CreateTokenInput",
    );
    const next = watch(t, secret);
    await subscribers(1);
    await mutate(ada, "revokeToken", { id: token.id }, "deletedId", "IdInput");
    assert.equal((await next()).errors?.[0].extensions.code, "UNAUTHENTICATED");
    await subscribers(0);
  });

  test("a wrong secret closes the socket as Forbidden", async (t) => {
    assert.deepEqual(await watch(t, "wrong")(), { closed: 4403 });
  });
});
