"""Reads at a million profiles."""

from collections.abc import Callable, Iterable
from functools import partial

from data import Seeded, seeded
from load import Call, Load, compare, wrk
from rig import TENURE, Rig, Server, run, tenure

NODES = "nodes { id role invitationStatus user { email firstName lastName } }"
OWN = "{ nodes { id role status project { name } } }"
#: Each a query, and text that only a right answer has.
WORK = {
    "check": (
        "query($p: ID!) { checkAccess(projectId: $p, resource: PROJECT, action: READ) { allowed } }",
        '"allowed":true',
    ),
    "page": (f"query($p: ID!) {{ project(id: $p) {{ profiles(first: 20) {{ {NODES} }} }} }}", '"email":"'),
    "page by name": (
        f"query($p: ID!) {{ project(id: $p) {{ profiles(first: 20, orderBy: USER_NAME) {{ {NODES} }} }} }}",
        '"email":"',
    ),
    "permittedProjects": (
        '{ permittedProjects(permission: "tenure:project:read") { nodes { name } } }',
        '"name":"',
    ),
    "own lists": (
        f"{{ viewer {{ invitations {OWN} activeProfiles {OWN} profileHistory {OWN} }} }}",
        '"name":"',
    ),
}


def admins(data: Seeded) -> list[Call]:
    return [(secret, {"p": project}) for project, secret in data.entrances]


def work(server: Server, data: Seeded, name: str) -> Load:
    query, expected = WORK[name]
    return wrk(server, query, admins(data), expected)


def overview(server: Server, data: Seeded) -> Load:
    admin = run(TENURE, "token", "load", "user1@example.org", f"--database-url={data.url}")
    return wrk(server, f"{{ profiles(first: 20) {{ {NODES} }} }}", [(admin, {})], '"email":"')


def by_name_in_the_largest(server: Server, data: Seeded) -> Load:
    return wrk(server, WORK["page by name"][0], admins(data)[:1], '"email":"')


def growth(rig: Rig, engine: str) -> None:
    small, large = seeded(rig, engine, 100_000), seeded(rig, engine)
    loads: dict[str, Callable[[Server, Seeded], Load]] = {name: partial(work, name=name) for name in WORK}
    loads |= {"Query.profiles": overview, "page by name in the largest project": by_name_in_the_largest}
    with tenure(small.url) as on_small, tenure(large.url) as on_large:
        for name, load in loads.items():
            tenth, whole = compare(load(on_small, small), load(on_large, large))
            print(f"{name}, {engine}: {whole.rate:.0f}/s, {whole.against(tenth)} of the rate with a tenth")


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


def orders(rig: Rig, engine: str) -> None:
    """In a project of 50,000, with ever more nameless users before its first member."""
    url, roster = rig.empty_database(engine, "scratch"), rig.folder / "roster.csv"
    flags = ["--organization=big", f"--database-url={url}"]

    def move_in(rows: Iterable[str]) -> None:
        roster.write_text("email,last_name,project,role\n" + "\n".join(rows))
        run(TENURE, "import", roster, *flags)

    run(TENURE, "init", "--email=root@example.org", *flags)
    seats = ("Large,admin", ",")
    move_in(f"user{n}@example.org,Last{n * 7919 % 100_000},{seats[n % 2]}" for n in range(100_000))
    secret = run(TENURE, "token", "big", "user0@example.org", f"--database-url={url}")
    with tenure(url) as server:
        project = server.ask(secret, "{ viewer { activeProfiles { nodes { project { id } } } } }")
        call: Call = (secret, {"p": project["viewer"]["activeProfiles"]["nodes"][0]["project"]["id"]})

        def page(arguments: str) -> Load:
            query = f"query($p: ID!) {{ project(id: $p) {{ profiles({arguments}) {{ {NODES} }} }} }}"
            return wrk(server, query, [call], '"email":"', 1, seconds=2)

        def report(name: str, arguments: str) -> None:
            last, other = compare(page("orderBy: USER_NAME, last: 20"), page(arguments))
            times = last.against(other)
            print(f"{name}, {engine}: {1e3 / other.rate:.0f} ms, {times} times the last page by name")

        report("page by end, sorted whole", "orderBy: ENDING_SOONEST")
        for before, strangers in ((0, 2000), (2000, 20_000)):
            move_in(f"stranger{n}@example.org,,," for n in range(before, strangers))
            report(f"page by name after {strangers:,} strangers", "orderBy: USER_NAME")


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
