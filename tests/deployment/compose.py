"""Runs docker-compose.yml's own commands as plain processes, for machines with no Docker engine."""

import os
import re
import secrets
import signal
import subprocess
import sys
from pathlib import Path

import psycopg
import yaml

from tests.backends import UNSET, Postgres, Redis, free_port
from tests.deployment.rig import ROOT

FILE = ROOT / "docker-compose.yml"
VARIABLE = re.compile(r"\$\{(\w+):\?[^}]*\}")
DOT_ENV = {name: secrets.token_hex(32) for name in ("KUZHAL_SECRET_KEY", "POSTGRES_PASSWORD", "REDIS_PASSWORD")}
HOST = "kuzhal.test"


def services(addresses=()):
    """The file's services, with its variables filled in and each of `addresses` replaced."""
    text = VARIABLE.sub(lambda match: DOT_ENV[match[1]], FILE.read_text())
    if swaps := dict(addresses):
        text = re.sub(rf"\b({'|'.join(map(re.escape, swaps))})\b", lambda match: str(swaps[match[0]]), text)
    return yaml.safe_load(text)["services"]


class ComposePostgres(Postgres):
    """Set up as its image would be, so that the password is needed."""

    def __enter__(self):
        super().__enter__()
        given = services()["postgres"]["environment"]
        with psycopg.connect(self.url, autocommit=True) as connection:
            connection.execute(f"ALTER ROLE {given['POSTGRES_USER']} PASSWORD '{given['POSTGRES_PASSWORD']}'")
            connection.execute(f"CREATE DATABASE {given['POSTGRES_USER']}")
            rules = "host postgres all 127.0.0.1/32 trust\nhost all all 127.0.0.1/32 scram-sha-256\n"
            (self.folder / "data/pg_hba.conf").write_text(rules)
            connection.execute("SELECT pg_reload_conf()")
        return self

    def command(self):
        return super().command() + services()["postgres"]["command"][1:]


class ComposeRedis(Redis):
    def command(self):
        return [*services()["redis"]["command"], "--bind", "127.0.0.1", "--port", str(self.port)]


class Compose:
    """Each process has a folder of its own, as if on a machine of its own. Only addresses differ from the file's."""

    def __init__(self, folder, postgres, redis, dot_env):
        self.folder, self.postgres, self.redis, self.port = folder, postgres, redis, free_port()
        self.services = services(
            {
                "postgres:5432": f"127.0.0.1:{postgres.port}",
                "redis:6379": f"127.0.0.1:{redis.port}",
                "0.0.0.0": "127.0.0.1",
                "5432": postgres.port,
                "6379": redis.port,
                "8000": self.port,
            }
        )
        path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
        self.shared = os.environ | UNSET | {"PATH": path, "KUZHAL_URL": f"https://{HOST}"} | dot_env
        self.processes = {}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in self.processes.values():
            process.send_signal(signal.SIGKILL)
            process.wait()

    def home(self, name):
        (self.folder / name).mkdir(exist_ok=True)
        return self.folder / name

    def environment(self, name):
        """A name is a service's, with a number after a dash for a second copy."""
        return self.shared | self._service(name)["environment"] | {"KUZHAL_HOME": str(self.home(name))}

    def _service(self, name):
        return self.services[name.partition("-")[0]]

    def up(self, name):
        options = {"env": self.environment(name), "cwd": self.home(name), "start_new_session": True}
        with (self.home(name) / "log").open("a") as log:
            self.processes[name] = subprocess.Popen(self._service(name)["command"], stdout=log, stderr=log, **options)
        return self.processes[name]

    def run(self, name, command):
        options = {"env": self.environment(name), "cwd": self.home(name), "capture_output": True, "text": True}
        return subprocess.run(command, check=False, **options)

    def is_healthy(self, name):
        if name in self.processes:
            assert self.processes[name].poll() is None, (self.home(name) / "log").read_text()
        kind, *words = self._service(name)["healthcheck"]["test"]
        return self.run(name, words if kind == "CMD" else ["sh", "-c", *words]).returncode == 0
