"""This version keeps every promise that an earlier one made. Additions pass."""

import json
import subprocess
import sys
from zipfile import ZipFile

import pytest
from django.core.management import call_command

from tests.compatibility import openapi, surface
from tests.compatibility.record import RELEASES
from tests.installation import Installation

each_release = pytest.mark.parametrize("release", sorted(RELEASES.iterdir()), ids=lambda folder: folder.name)


def stored(path):
    return json.loads(path.read_text(encoding="utf-8"))


@each_release
def test_the_api_still_serves_its_clients(release, client, db):
    schema = client.get("/api/schema/?format=json").json()
    assert list(openapi.breaks(stored(release / "openapi.json"), schema)) == []


@each_release
def test_python_names_and_commands_can_still_be_called_as_they_were(release):
    assert list(surface.breaks(stored(release / "surface.json"), surface.describe_surface())) == []


@each_release
def test_its_installation_migrates_and_opens_whole(release, tmp_path):
    installation = Installation(tmp_path, KUZHAL_TIME_ZONE="UTC")
    # Restoring builds the tables of that release, fills them, and then migrates as an upgrade does.
    installation.manage("restore", release / "installation.zip")
    command = [sys.executable, "-m", "tests.compatibility.visits", release / "visits.json"]
    done = subprocess.run(command, env=installation.environment, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout) == (0, ""), done.stdout + done.stderr


@each_release
def test_its_installation_holds_no_secret_and_no_rating(release):
    with ZipFile(release / "installation.zip") as archive:
        manifest = json.loads(archive.read("manifest.json"))
        assert manifest["secret_key"] is None
        for table in ("sessions.session", "accounts.token", "listening.participant"):
            assert archive.read(f"rows/{table}.jsonl") == b""
        password = manifest["tables"]["accounts.user"].index("password")
        users = archive.read("rows/accounts.user.jsonl").splitlines()
    assert {json.loads(user)[password][0] for user in users} == {"!"}  # Django's mark of an unusable one.


def test_no_migration_is_missing(db):
    call_command("makemigrations", check=True, dry_run=True)
