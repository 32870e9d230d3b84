"""A directory that provisions many users, and writes beside a webhook that is dead."""

import http.client
import json
import statistics
import time
from collections.abc import Callable

from load import Load, Result, compare, wrk
from rig import TENURE, Rig, Server, free_port, run, tenure
from writes import INVITE

CORE = "urn:ietf:params:scim:schemas:core:2.0"
#: Sends a request, and gives the id in its answer if there is one.
Directory = Callable[[str, str, dict[str, object] | None], str]


def organization(rig: Rig, engine: str, name: str) -> tuple[str, list[str], str]:
    """A database's URL, the flags for a command on it, and an admin's secret."""
    url = rig.empty_database(engine, name)
    flags = ["--organization=acme", f"--database-url={url}"]
    return url, flags, run(TENURE, "init", "--email=root@acme.test", *flags)


def new_project(server: Server, admin: str) -> str:
    created = server.ask(admin, 'mutation { createProject(input: {name: "Books"}) { project { id } } }')
    return str(created["createProject"]["project"]["id"])


def directory(server: Server, secret: str) -> Directory:
    connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=120)
    headers = {"Authorization": f"Bearer {secret}", "Content-Type": "application/scim+json"}

    def send(method: str, path: str, body: dict[str, object] | None) -> str:
        connection.request(method, f"/scim/v2{path}", json.dumps(body) if body else None, headers)
        reply = connection.getresponse()
        text = reply.read()
        if reply.status >= 300:
            raise RuntimeError(text)
        return str(json.loads(text or "{}").get("id"))

    return send


def provision(rig: Rig, engine: str, count: int) -> tuple[float, float]:
    """Seconds for the whole, and for one more member to join and leave."""
    url, flags, admin = organization(rig, engine, "scratch")
    with tenure(url) as server:
        send = directory(server, run(TENURE, "service", "--scope=scim", "Directory", *flags))
        group = send("POST", "/Groups", {"schemas": [f"{CORE}:Group"], "displayName": "Staff"})
        staffing = "mutation($g: ID!, $p: ID!) { updateAccessProfile(input: {id: $g, addProjectIds: [$p]}) { __typename } }"
        server.ask(admin, staffing, g=group, p=new_project(server, admin))

        def hire(number: int) -> str:
            name = f"user{number}@acme.test"
            send("GET", f"/Users?filter=userName+eq+%22{name}%22", None)
            return send("POST", "/Users", {"schemas": [f"{CORE}:User"], "userName": name, "externalId": name})

        def change(op: str, ids: list[str]) -> float:
            began, members = time.monotonic(), [{"value": one} for one in ids]
            send(
                "PATCH", f"/Groups/{group}", {"Operations": [{"op": op, "path": "members", "value": members}]}
            )
            return time.monotonic() - began

        began = time.monotonic()
        for first in range(0, count, 100):
            change("add", [hire(number) for number in range(first, first + 100)])
        whole, late = time.monotonic() - began, [hire(number) for number in range(count, count + 50)]
        return whole, statistics.median(change("add", [one]) + change("remove", [one]) for one in late)


def provisioning(rig: Rig, engine: str) -> None:
    before, (whole, one), after = (provision(rig, engine, count) for count in (1000, 10_000, 1000))
    small, small_one = (statistics.mean(pair) for pair in zip(before, after, strict=True))
    print(
        f"10,000 users and their group by SCIM, {engine}: {whole:.0f} s, {whole / small:.1f} times a tenth."
        f" One more member takes {one / small_one:.2f} times as long"
    )


def dead_webhook(rig: Rig, engine: str) -> None:
    """One server, which has a webhook for every other load. Nothing listens on its port."""
    url, _, admin = organization(rig, engine, "scratch")
    create = "mutation($u: String!) { createWebhook(input: {url: $u}) { webhook { id } } }"
    with tenure(url, "--webhook-allow=127.0.0.1") as server:
        values: dict[str, object] = {"p": new_project(server, admin), "e": "new{{n}}@example.org"}
        invite: Load = wrk(server, INVITE, [(admin, values)], "INVITED", 4)

        def with_webhook() -> Result:
            made = server.ask(admin, create, u=f"http://127.0.0.1:{free_port()}/")["createWebhook"]["webhook"]
            result = invite()
            log = "query($w: ID!) { node(id: $w) { ... on Webhook { deliveries { totalCount } } } }"
            if not server.ask(admin, log, w=made["id"])["node"]["deliveries"]["totalCount"]:
                raise RuntimeError("the webhook had no work")
            server.ask(
                admin, "mutation($w: ID!) { deleteWebhook(input: {id: $w}) { __typename } }", w=made["id"]
            )
            return result

        without, beside = compare(invite, with_webhook)
        print(
            f"invitations beside a dead webhook, {engine}: {beside.rate / without.rate:.0%} of {without.rate:.0f}/s"
        )
