"""Callers who stay within the limits on a request's shape, and cost as much as they can."""

import base64
import hashlib
import http.client
import itertools
import json
import socket
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from rig import TENURE, Rig, Server, run

#: Sends one request, and gives its error code or OK.
Strike = Callable[[], str]


@dataclass
class Scene:
    """A server whose organization `rough` has the admin root@rough.test and the USER eve@rough.test."""

    rig: Rig
    url: str
    server: Server
    admin: str
    user: str

    def post(self, secret: str, body: bytes, kind: str = "application/json") -> str:
        connection = http.client.HTTPConnection("127.0.0.1", self.server.port, timeout=120)
        try:
            headers = {"Content-Type": kind, "Authorization": f"Bearer {secret}"}
            connection.request("POST", "/graphql", body, headers)
            text = connection.getresponse().read()
        except ConnectionError:
            return "closed"
        finally:
            connection.close()
        # Parsing megabytes would hold up the thread that measures.
        _, found, rest = text.partition(b'"code":"')
        return rest[:40].partition(b'"')[0].decode() if found else "OK"

    def asks(self, secret: str, query: str, **variables: object) -> Strike:
        body = json.dumps({"query": query, "variables": variables}).encode()
        return lambda: self.post(secret, body)

    def does(self, mutation: str, result: str, secret: str = "", **fields: object) -> Any:
        kind = f"{mutation[0].upper()}{mutation[1:]}Input!"
        query = f"mutation($i: {kind}) {{ {mutation}(input: $i) {{ {result} {{ id }} }} }}"
        return self.server.ask(secret or self.admin, query, i=fields)[mutation][result]["id"]

    def imports(self, rows: Iterable[str]) -> None:
        file = self.rig.folder / "rough.csv"
        file.write_text("email,project,role,access_start,access_end\n" + "\n".join(rows))
        run(TENURE, "import", file, "--organization=rough", f"--database-url={self.url}")

    def pile(self, count: int) -> str:
        """Gives the project in which Eve now has this many profiles."""
        project = self.does("createProject", "project", self.user, name="Pile", description="🔥" * 4000)
        self.imports(f"eve@rough.test,Pile,,{window}" for window in windows(count))
        return str(project)


def windows(count: int) -> Iterable[str]:
    days = (date(2030, 1, 1) + timedelta(number) for number in range(count))
    return (f"{day},{day}" for day in days)


def aliases(count: int, field: str) -> str:
    return " ".join(f"a{number}: {field}" for number in range(count))


def long_aliases(scene: Scene) -> Strike:
    roots = aliases(100, "__schema { types { fields { ...F } } }")
    return scene.asks("", f"{{ {roots} }} fragment F on __Field {{ {'x' * 10_000}: name }}")


def spread_fragment(scene: Scene) -> Strike:
    roles = ",".join(["PROJECT_ADMIN"] * 150)
    query = (
        f"query($r: ProjectRole = PROJECT_ADMIN) {{ viewer {{ {'...A ' * 38} }} }} fragment A on Viewer {{ {'...B ' * 38} }}"
        f" fragment B on Viewer {{ invitations(filter: {{roles: [{roles}, $r]}}) {{ totalCount }} }}"
    )
    by_hash = {"persistedQuery": {"version": 1, "sha256Hash": hashlib.sha256(query.encode()).hexdigest()}}
    scene.post("", json.dumps({"query": query, "extensions": by_hash}).encode())
    body = json.dumps({"extensions": by_hash, "variables": {"r": None}}).encode()
    return lambda: scene.post("", body)


def new_long_documents(scene: Scene) -> Strike:
    names, numbers = [f"$v{number}" for number in range(2000)], itertools.count()
    declared = " ".join(f"{name}: ProjectRole!" for name in names)
    rest = (
        f"({declared}) {{ viewer {{ {'...A ' * 38} }} }} fragment A on Viewer {{ {'...B ' * 38} }}"
        f" fragment B on Viewer {{ invitations(filter: {{roles: [{' '.join(names)}]}}) {{ totalCount }} }}"
    )
    return lambda: scene.asks("", f"query Q{next(numbers)}{rest}")()


def many_profiles(scene: Scene) -> Strike:
    check = "query($p: ID!) { checkAccess(projectId: $p, resource: PROJECT, action: READ) { allowed } }"
    return scene.asks(scene.user, check, p=scene.pile(2000))


def idle_subscriptions(scene: Scene) -> Strike:
    query = f'subscription {{ profileChanged(projectId: "{scene.pile(1000)}") {{ kind }} }}'
    messages: list[object] = [
        {"type": "connection_init", "payload": {"Authorization": f"Bearer {scene.user}"}}
    ]
    messages += [{"type": "subscribe", "id": str(n), "payload": {"query": query}} for n in range(50)]
    head = (
        "GET /graphql HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n"
        f"Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: {base64.b64encode(bytes(16)).decode()}\r\n"
        "Sec-WebSocket-Protocol: graphql-transport-ws\r\n\r\n"
    )

    def strike() -> str:
        with socket.create_connection(("127.0.0.1", scene.server.port), timeout=60) as line:
            line.sendall(head.encode())
            line.recv(4096)
            for number, message in enumerate(messages):
                text = json.dumps(message).ljust(126).encode()
                line.sendall(b"\x81\xfe" + len(text).to_bytes(2) + bytes(4) + text)
                if number == 0 and b"connection_ack" not in line.recv(4096):
                    return "closed"
            time.sleep(5)
        return "OK"

    return strike


def personal_data(scene: Scene) -> Strike:
    scene.pile(2000)
    return scene.asks(scene.user, f"{{ viewer {{ {aliases(200, 'personalData')} }} }}")


def suggestions(scene: Scene) -> Strike:
    scene.imports(f"person{number}@rough.test,Project {number % 100},admin,," for number in range(20_000))
    scene.imports(f"eve@rough.test,Project {number},admin,," for number in range(100))
    fields = " ".join(f'a{n}: invitableUsers(search: "so ro {n + 10}") {{ email }}' for n in range(10))
    return scene.asks(
        scene.user, f"{{ viewer {{ activeProfiles(first: 100) {{ nodes {{ project {{ {fields} }} }} }} }} }}"
    )


def participants(scene: Scene) -> Strike:
    project = scene.does("createProject", "project", name="Camp")
    person = {"projectId": project, "firstName": "A" * 100, "lastName": "B" * 100}
    everyone = [scene.does("createParticipant", "participant", "", **person) for _ in range(200)]
    for _ in range(100):
        scene.does("createMovement", "movement", projectId=project, direction="IN", participantIds=everyone)
    page = f"movements(first: 100) {{ nodes {{ participants {{ {aliases(50, 'label')} }} }} }}"
    return scene.asks(scene.admin, f'{{ project(id: "{project}") {{ {page} }} }}')


def dry_runs(scene: Scene) -> Strike:
    query = "mutation($i: ImportInvitationsInput!) { importInvitations(input: $i) { unchanged } }"
    given = {"projectId": scene.pile(20_000), "dryRun": True, "file": None}
    parts = {
        '"operations"': json.dumps({"query": query, "variables": {"i": given}}),
        '"map"': '{"0": ["variables.i.file"]}',
        '"0"; filename="roster.csv"': "email,access_start,access_end\n"
        + "\n".join(f"eve@rough.test,{window}" for window in windows(20_000)),
    }
    body = "".join(
        f"--cut\r\nContent-Disposition: form-data; name={name}\r\n\r\n{text}\r\n"
        for name, text in parts.items()
    )
    return lambda: scene.post(scene.user, f"{body}--cut--\r\n".encode(), "multipart/form-data; boundary=cut")


def blocking_a_hoarder(scene: Scene) -> Strike:
    scene.pile(60_000)
    eve = scene.server.ask(scene.user, "{ viewer { user { id } } }")["viewer"]["user"]["id"]
    heir = scene.does("createUser", "user", email="heir@rough.test")
    block = f'mutation {{ blockUser(input: {{id: "{eve}", successorId: "{heir}"}}) {{ __typename }} }}'
    own = scene.asks(scene.user, "{ viewer { activeProfiles { totalCount } } }")
    strikes = itertools.chain([scene.asks(scene.admin, block)], itertools.repeat(own))
    return lambda: next(strikes)()


def one_password(scene: Scene) -> Strike:
    query = 'mutation($e: String!) { login(input: {organization: "rough", email: $e, password: "letmein12"}) { secret } }'
    numbers = itertools.count()
    return lambda: scene.asks("", query, e=f"user{next(numbers)}@rough.test")()


#: Each with the answers that show that its requests got as far as they were meant to.
CALLERS: dict[Callable[[Scene], Strike], set[str]] = {
    long_aliases: {"LIMIT_EXCEEDED"},
    spread_fragment: {"BAD_USER_INPUT"},
    new_long_documents: {"LIMIT_EXCEEDED"},
    many_profiles: {"OK"},
    idle_subscriptions: {"OK"},
    personal_data: {"LIMIT_EXCEEDED"},
    suggestions: {"OK"},
    participants: {"LIMIT_EXCEEDED"},
    dry_runs: {"OK"},
    blocking_a_hoarder: {"OK", "UNAUTHENTICATED"},
    one_password: {"UNAUTHENTICATED", "RATE_LIMITED"},
}
