"""Two PostgreSQL nodes under Patroni, with synchronous replication, behind HAProxy. All on loopback."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from rig import DIRECT, free_port, psql

#: PostgreSQL refuses to run as root.
OWNER = "postgres" if os.getuid() == 0 else None

HAPROXY = """
defaults
    mode tcp
    timeout connect 2s
    timeout client 30m
    timeout server 30m
listen primary
    bind 127.0.0.1:{port}
    option httpchk GET /primary
    default-server inter 1s fall 2 rise 1 on-marked-down shutdown-sessions
"""


def until(what: str, holds: Callable[[], bool], seconds: float = 120) -> None:
    deadline = time.monotonic() + seconds
    while not holds():
        if time.monotonic() > deadline:
            raise RuntimeError(f"gave up waiting for {what}")
        time.sleep(0.2)


@contextmanager
def running(folder: Path, name: str, *command: str | Path) -> Iterator[subprocess.Popen[bytes]]:
    environment = {"PATH": "/usr/local/bin:/usr/bin:/usr/sbin:/bin", "HOME": str(folder)}
    with (
        (folder / f"{name}.log").open("a") as log,
        subprocess.Popen(command, stdout=log, stderr=log, cwd=folder, env=environment, user=OWNER) as process,
    ):
        try:
            yield process
        except Exception:
            print(
                f"The end of {name}'s log:",
                *Path(log.name).read_text().splitlines()[-15:],
                sep="\n",
                file=sys.stderr,
            )
            raise
        finally:
            process.terminate()


def postgres_programs() -> str:
    installed = sorted(Path("/usr/lib/postgresql").glob("*/bin"), key=lambda path: float(path.parent.name))
    return os.environ.get("POSTGRES_BIN") or str(installed[-1])


@dataclass
class Node:
    name: str
    folder: Path
    port: int = field(default_factory=free_port)
    api: int = field(default_factory=free_port)
    patroni: int = 0

    def settings(self, etcd: int) -> dict[str, object]:
        api, postgres = f"127.0.0.1:{self.api}", f"127.0.0.1:{self.port}"
        timing = {"ttl": 20, "loop_wait": 2, "retry_timeout": 5}
        return {
            "scope": "tenure",
            "name": self.name,
            "restapi": {"listen": api, "connect_address": api},
            "etcd3": {"host": f"127.0.0.1:{etcd}"},
            "watchdog": {"mode": "off"},
            "bootstrap": {
                "dcs": {**timing, "synchronous_mode": True, "postgresql": {"use_pg_rewind": True}},
                "initdb": [{"encoding": "UTF8"}, {"auth": "trust"}, "no-locale", "data-checksums"],
            },
            "postgresql": {
                "listen": postgres,
                "connect_address": postgres,
                "data_dir": str(self.folder / self.name),
                "bin_dir": postgres_programs(),
                "pgpass": str(self.folder / f"{self.name}.pgpass"),
                "authentication": {
                    "superuser": {"username": "postgres"},
                    "replication": {"username": "postgres"},
                },
                "parameters": {"unix_socket_directories": ""},
            },
        }

    def is_(self, role: str) -> bool:
        try:
            DIRECT.open(f"http://127.0.0.1:{self.api}/{role}", timeout=2).close()
        except OSError:
            return False
        return True

    def kill(self) -> None:
        """As a power cut would: Patroni, PostgreSQL and its children, with no goodbye."""
        postmaster = int((self.folder / self.name / "postmaster.pid").read_text().split()[0])
        os.kill(self.patroni, signal.SIGKILL)
        os.kill(postmaster, signal.SIGSTOP)
        children = Path(f"/proc/{postmaster}/task/{postmaster}/children").read_text().split()
        for pid in [*map(int, children), postmaster]:
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)


@dataclass
class Cluster:
    url: str
    nodes: list[Node]

    def settled(self) -> tuple[Node, Node]:
        """The primary and its synchronous standby, once there are both."""
        until("a synchronous standby", lambda: any(node.is_("synchronous") for node in self.nodes))
        primary, standby = sorted(self.nodes, key=lambda node: node.is_("synchronous"))
        return primary, standby

    def answers(self) -> bool:
        return subprocess.run(["pg_isready", "--quiet", "--dbname", self.url], check=False).returncode == 0

    def switch_over(self) -> None:
        primary, standby = self.settled()
        body = json.dumps({"leader": primary.name, "candidate": standby.name}).encode()
        DIRECT.open(
            urllib.request.Request(f"http://127.0.0.1:{primary.api}/switchover", body), timeout=60
        ).close()
        until("the old primary to follow", lambda: primary.is_("synchronous"))

    def kill_primary(self) -> None:
        primary, standby = self.settled()
        primary.kill()
        until("a new primary", lambda: standby.is_("primary"))

    def column(self, sql: str) -> set[str]:
        return set(psql(self.url, "--no-align", "-c", sql).split())


@contextmanager
def cluster(folder: Path) -> Iterator[Cluster]:
    if OWNER:
        shutil.chown(folder, OWNER)
    etcd, front, nodes = free_port(), free_port(), [Node("one", folder), Node("two", folder)]
    clients, peers = f"http://127.0.0.1:{etcd}", f"http://127.0.0.1:{free_port()}"
    addresses = [
        f"--listen-client-urls={clients}",
        f"--advertise-client-urls={clients}",
        f"--listen-peer-urls={peers}",
        f"--initial-advertise-peer-urls={peers}",
        f"--initial-cluster=default={peers}",
    ]
    servers = [f"    server {node.name} 127.0.0.1:{node.port} check port {node.api}\n" for node in nodes]
    (folder / "haproxy.cfg").write_text(HAPROXY.format(port=front) + "".join(servers))
    with ExitStack() as stack:
        stack.enter_context(running(folder, "etcd", "etcd", "--enable-grpc-gateway", *addresses))
        for node in nodes:
            # JSON is YAML.
            (folder / f"{node.name}.yml").write_text(json.dumps(node.settings(etcd)))
            node.patroni = stack.enter_context(running(folder, node.name, "patroni", f"{node.name}.yml")).pid
        stack.enter_context(running(folder, "haproxy", "haproxy", "-db", "-f", "haproxy.cfg"))
        started = Cluster(f"postgres://postgres@127.0.0.1:{front}/postgres", nodes)
        started.settled()
        until("HAProxy", started.answers)
        yield started
