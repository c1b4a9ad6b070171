import re
import subprocess
import sys

from tests.deployment.compose import FILE, VARIABLE, services
from tests.deployment.rig import ROOT
from webapp.jobs.models import Queue

DOCKERFILE = (ROOT / "Dockerfile").read_text()


def test_the_file_meets_the_compose_specification():
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec", FILE]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr


def test_every_secret_is_required_and_the_example_gives_none():
    assert "${" not in VARIABLE.sub("", FILE.read_text())
    example = (ROOT / ".env.example").read_text().splitlines()
    assert {f"{name}=" for name in VARIABLE.findall(FILE.read_text())} <= set(example)


def test_nothing_runs_as_root_and_whatever_stays_up_has_a_health_check():
    image_user = re.findall(r"^USER (\w+)", DOCKERFILE, re.MULTILINE)[-1]
    for name, service in services().items():
        assert (image_user if "build" in service else service["user"]) != "root", name
        assert service["restart"] == "no" or service["healthcheck"], name


def test_every_queue_has_a_worker():
    commands = [service["command"] for service in services().values()]
    assert {command[3] for command in commands if "worker" in command} == set(Queue.values)


def test_the_build_is_given_all_that_it_copies():
    copied = {name for line in re.findall(r"^COPY (.+) \S+$", DOCKERFILE, re.MULTILINE) for name in line.split()}
    assert copied == set(re.findall(r"^!(.+)", (ROOT / ".dockerignore").read_text(), re.MULTILINE))
    assert all((ROOT / name).exists() for name in copied)
