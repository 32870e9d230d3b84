"""Reads at a million profiles."""

from data import Seeded, peer_database, seeded
from load import Call, Load, compare, pgbench, wrk
from rig import Rig, Server, peer, tenure

NODES = "nodes { id role invitationStatus user { email firstName lastName } }"
OWN = "{ nodes { id role status project { name } } }"
#: Each a query, and text that only a right answer has.
WORK = {
    "check": (
        "query($p: ID!) { checkAccess(projectId: $p, resource: PROJECT, action: READ) { allowed } }",
        '"allowed":true',
    ),
    "page": (f"query($p: ID!) {{ project(id: $p) {{ profiles(first: 20) {{ {NODES} }} }} }}", '"email":"'),
    "own lists": (
        f"{{ viewer {{ invitations {OWN} activeProfiles {OWN} profileHistory {OWN} }} }}",
        '"name":"',
    ),
}
PEER_WORK = {
    "check": ("query($p: Int!) { checkAccess(project: $p) }", '"checkAccess":true'),
    "page": (
        (
            "query($p: Int!) { allProfiles(condition: {projectId: $p}, first: 20, orderBy: PRIMARY_KEY_DESC)"
            " { nodes { id role invitationStatus userByUserId { email firstName lastName } } } }"
        ),
        '"email":"',
    ),
}


def admins(data: Seeded) -> list[Call]:
    return [(secret, {"p": project}) for project, secret in data.entrances]


def work(server: Server, data: Seeded, name: str) -> Load:
    query, expected = WORK[name]
    return wrk(server, query, admins(data), expected)


def beside_the_peer(rig: Rig) -> None:
    theirs, ours, embedded = peer_database(rig), seeded(rig, "PostgreSQL"), seeded(rig, "SQLite")
    callers: list[Call] = [(f"t{number}", {"p": number}) for number in range(1, 10_001)]
    with peer(theirs) as other, tenure(ours.url) as server, tenure(embedded.url) as on_sqlite:
        for name, (query, expected) in PEER_WORK.items():
            loads = {
                "PostGraphile": wrk(other, query, callers, expected),
                "Tenure": work(server, ours, name),
                "Tenure on SQLite": work(on_sqlite, embedded, name),
                "pgbench": pgbench(theirs, f"{name}.sql"),
            }
            # Node's compiler needs a while.
            results = compare(*loads.values(), warm_ups=4)
            for who, (rate, p99) in zip(loads, results, strict=True):
                print(
                    f"{name}, {who}: {rate:.0f}/s ({rate / results[0].rate:.1f} times the peer), "
                    f"p99 {p99:.1f} ms ({p99 / results[0].p99_ms:.2f})"
                )
        for who, one in [("PostGraphile", other), ("Tenure", server), ("Tenure on SQLite", on_sqlite)]:
            print(f"peak memory, {who}: {one.megabytes():.0f} MB ({one.megabytes() / other.megabytes():.2f})")


def growth(rig: Rig, engine: str) -> None:
    small, large = seeded(rig, engine, 100_000), seeded(rig, engine)
    with tenure(small.url) as on_small, tenure(large.url) as on_large:
        for name in WORK:
            tenth, whole = compare(work(on_small, small, name), work(on_large, large, name))
            print(
                f"{name}, {engine}: {whole.rate:.0f}/s, {whole.rate / tenth.rate:.0%} of the rate with a tenth"
            )


def deep_pages(rig: Rig, engine: str) -> None:
    data = seeded(rig, engine)
    project, secret = data.entrances[0]
    with tenure(data.url) as server:
        ending = "query($p: ID!) { project(id: $p) { profiles(last: 21) { pageInfo { startCursor } } } }"
        cursor = server.ask(secret, ending, p=project)["project"]["profiles"]["pageInfo"]["startCursor"]
        query = f"query($p: ID!, $c: String) {{ project(id: $p) {{ profiles(after: $c) {{ {NODES} }} }} }}"
        first, last = compare(
            *(
                wrk(server, query, [(secret, {"p": project, "c": at})], '"email":"', 1)
                for at in (None, cursor)
            )
        )
        print(
            f"last page of 50,000, {engine}: {first.rate / last.rate:.2f} times the first's {1e3 / first.rate:.2f} ms"
        )


def search(rig: Rig, engine: str) -> None:
    data = seeded(rig, engine)
    project, secret = data.entrances[0]
    queries = {
        "users": "query($s: String) { users(filter: {search: $s}) { nodes { email } } }",
        "the project": "query($p: ID!, $s: String) { project(id: $p) { profiles(filter: {search: $s})"
        " { nodes { user { email } } } } }",
    }
    with tenure(data.url) as server:
        some = "query($p: ID!) { project(id: $p) { profiles { nodes { user { email lastName } } } } }"
        user = server.ask(secret, some, p=project)["project"]["profiles"]["nodes"][0]["user"]
        word = user["email"].partition("example")[0]
        # Words of two letters have no trigram, so these ask for the same text by a scan.
        pairs = " ".join(word[at : at + 2] for at in range(len(word) - 1))
        for name, query in queries.items():
            found = [server.ask(secret, query, p=project, s=text) for text in (word, pairs)]
            if found[0] != found[1]:
                raise RuntimeError(f"the index and the scan disagree: {found}")
            index, scan = compare(
                *(
                    wrk(server, query, [(secret, {"p": project, "s": text})], user["email"], 1)
                    for text in (word, pairs)
                )
            )
            print(
                f"search in {name}, {engine}: {1e3 / index.rate:.1f} ms, {index.rate / scan.rate:.0f} times a scan"
            )
