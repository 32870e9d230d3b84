"""Writes: invitations, large access profiles and large imports."""

import os
import statistics
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from data import seeded
from load import Result, compare, spread, wrk
from reads import admins, work
from rig import BASELINE, TENURE, Rig, Server, psql, run, tenure

INVITE = (
    "mutation($p: ID!, $e: String) { inviteUser(input: {projectId: $p, email: $e, role: PROJECT_PARTICIPANT})"
    " { profile { invitationStatus } } }"
)


def invitations(rig: Rig, engine: str) -> None:
    """It adds to the seeded data, so it runs after the reads."""
    data = seeded(rig, engine)
    calls = [(secret, {**values, "e": "new{{n}}@example.org"}) for secret, values in admins(data)]
    with tenure(data.url) as server, ThreadPoolExecutor(1) as beside:
        checks, few_writers = work(server, data, "check"), wrk(server, INVITE, calls, "INVITED", 2)

        def checks_amid_writes() -> Result:
            writes, result = beside.submit(few_writers), checks()
            writes.result()
            return result

        written, alone, amid = compare(wrk(server, INVITE, calls, "INVITED"), checks, checks_amid_writes)
        print(f"invitations, {engine}: {written.rate:.0f}/s")
        print(
            f"checks beside two writers, {engine}: {amid.rate:.0f}/s, {amid.rate / alone.rate:.0%} of the rate alone"
        )


def all_ids(server: Server, secret: str, field: str) -> list[str]:
    query = f"query($c: String) {{ {field}(first: 100, after: $c) {{ nodes {{ id }} pageInfo {{ endCursor }} }} }}"
    ids: list[str] = []
    cursor = None
    while (page := server.ask(secret, query, c=cursor)[field])["nodes"]:
        ids += [node["id"] for node in page["nodes"]]
        cursor = page["pageInfo"]["endCursor"]
    return ids


def fresh_database(rig: Rig, engine: str) -> str:
    """With nothing left for PostgreSQL to write out from the run before."""
    url = rig.empty_database(engine, "scratch")
    psql(rig.postgres, "--command=CHECKPOINT")
    return url


def link(rig: Rig, engine: str, users: int, program: str = TENURE) -> tuple[float, float]:
    """Seconds and peak megabytes to link this many users to 100 projects."""
    url = fresh_database(rig, engine)
    run(program, "seed", "--users=1001", "--projects=100", "--profiles=100", f"--database-url={url}")
    secret = run(program, "token", "load", "user1@example.org", f"--database-url={url}")
    query = "mutation($i: CreateAccessProfileInput!) { createAccessProfile(input: $i) { changes { added } } }"
    with tenure(url, program=program) as server:
        ids = {
            "userIds": all_ids(server, secret, "users")[:users],
            "projectIds": all_ids(server, secret, "projects"),
        }
        began = time.monotonic()
        added = server.ask(secret, query, i={"name": "All", **ids})["createAccessProfile"]["changes"]["added"]
        if added != users * 100:
            raise RuntimeError(f"{added} memberships were added")
        return time.monotonic() - began, server.megabytes()


def access_profiles(rig: Rig, engine: str) -> None:
    baseline = BASELINE if engine == "PostgreSQL" else None
    small, large, shares, peak = [], [], [], 0.0
    for _ in range(3):
        small.append(link(rig, engine, 100)[0])
        seconds, megabytes = link(rig, engine, 1000)
        large.append(seconds)
        peak = max(peak, megabytes)
        if baseline:
            shares.append(seconds / link(rig, engine, 1000, baseline)[0])
    seconds, tenth = statistics.median(large), statistics.median(small)
    print(
        f"100,000 memberships, {engine}: {seconds:.1f} s, {seconds / tenth:.1f} times a tenth, peak {peak:.0f} MB"
    )
    if shares:
        print(f"100,000 memberships, {engine}: {spread(shares)} of the baseline's time")


def measured(*command: str | Path) -> tuple[float, float]:
    """A command's seconds and peak megabytes."""
    began = time.monotonic()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{command} failed")
    return time.monotonic() - began, usage.ru_maxrss * 1024 / 1e6


def move_in(rig: Rig, engine: str, rows: int, program: str = TENURE) -> tuple[float, float]:
    users, projects, roster = rows // 10, rows // 100, rig.folder / "roster.csv"
    with roster.open("w") as file:
        file.write("email,first_name,last_name,project,role,access_start,access_end\n")
        for row in range(rows):
            seat, project = divmod(row, projects)
            user = (project * 7919 + seat * 104_729) % users
            terms = "admin,," if seat == 0 else "participant,2025-01-01,2090-12-31" if seat % 2 else ",,"
            file.write(f"user{user}@example.org,First{user},Last{user},Project {project},{terms}\n")
    flags = ["--organization=big", f"--database-url={fresh_database(rig, engine)}"]
    run(program, "init", "--email=root@example.org", *flags)
    return measured(program, "import", roster, *flags)


def rosters(rig: Rig, engine: str) -> None:
    baseline = BASELINE if engine == "PostgreSQL" else None
    tenth, _ = move_in(rig, engine, 100_000)
    large, shares, peak = [], [], 0.0
    for _ in range(3 if baseline else 1):
        before = move_in(rig, engine, 1_000_000, baseline)[0] if baseline else None
        seconds, megabytes = move_in(rig, engine, 1_000_000)
        large.append(seconds)
        peak = max(peak, megabytes)
        if before:
            shares.append(seconds / before)
    seconds = statistics.median(large)
    print(
        f"import of a million rows, {engine}: {seconds:.0f} s, {seconds / tenth:.1f} times a tenth, peak {peak:.0f} MB"
    )
    if shares:
        print(f"import of a million rows, {engine}: {spread(shares)} of the baseline's time")
    seconds, peak = measured(
        TENURE, "export", "--organization=big", f"--database-url={rig.url(engine, 'scratch')}"
    )
    print(f"export of a million rows, {engine}: {seconds:.0f} s, peak {peak:.0f} MB")
