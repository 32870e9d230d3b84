"""The seeded databases. A folder that has them already keeps them."""

from dataclasses import dataclass
from pathlib import Path

from rig import ROOT, TENURE, Rig, psql, run


@dataclass
class Seeded:
    url: str
    #: Each project with its admin's secret. The first is the project of a twentieth of the profiles.
    entrances: list[tuple[str, str]]


def seeded(rig: Rig, engine: str, profiles: int = 1_000_000, program: str = TENURE) -> Seeded:
    name = f"seed{profiles}" if program == TENURE else f"baseline{profiles}"
    secrets = rig.folder / f"{name}-{engine}.secrets"
    if not secrets.exists():
        url = rig.empty_database(engine, name)
        sizes = [f"--users={profiles // 10}", f"--projects={profiles // 100}", f"--profiles={profiles}"]
        run(program, "seed", *sizes, f"--secrets={secrets}", f"--database-url={url}")
        if engine == "PostgreSQL":
            psql(url, "-c", "VACUUM ANALYZE", "-c", "CHECKPOINT")
    lines = (line.partition(" ") for line in secrets.read_text().splitlines())
    return Seeded(rig.url(engine, name), [(project, secret) for project, _, secret in lines])


def peer_database(rig: Rig) -> str:
    marker = rig.folder / "peer.loaded"
    if not marker.exists():
        psql(
            rig.empty_database("PostgreSQL", "peer"), "-f", ROOT / "bench/peer/schema.sql", "-c", "CHECKPOINT"
        )
        marker.touch()
    return rig.url("PostgreSQL", "peer")


def opa_data(rig: Rig) -> Path:
    file = rig.folder / "opa.json"
    if not file.exists():
        psql(peer_database(rig), "--no-align", "-f", ROOT / "bench/peer/opa-data.sql", "-o", file)
    return file
