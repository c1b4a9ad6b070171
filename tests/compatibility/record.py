"""Stores this version's fixtures in releases/VERSION: python -m tests.compatibility.record

Run it just before a release. The folder of a version that has been released is never changed.
"""

import json
import os
import secrets
import shutil
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.backends import UNSET
from tests.compatibility.visits import start_django

RELEASES = Path(__file__).with_name("releases")


def record(folder):
    from django.core.management import call_command
    from django.test import Client

    from tests.compatibility import school, surface
    from webapp.jobs.models import Job

    def write(name, content):
        text = json.dumps(content, indent=1, ensure_ascii=False)
        (folder / name).write_text(text + "\n", encoding="utf-8")

    call_command("prepare")
    write("openapi.json", Client().get("/api/schema/?format=json").json())
    write("surface.json", surface.describe_surface())
    write("visits.json", school.fill())
    Job.objects.exclude(key=None).delete()  # So that later versions render afresh.
    call_command("backup", folder / "installation.zip")


def main():
    with TemporaryDirectory() as home:
        # A key that comes from the environment is left out of the backup.
        own = {"KUZHAL_HOME": home, "KUZHAL_SECRET_KEY": secrets.token_hex(32), "DATABASE_URL": "", "REDIS_URL": ""}
        os.environ.update(UNSET | own | {"KUZHAL_TIME_ZONE": "UTC"})
        start_django()
        draft, target = Path(home) / "release", RELEASES / version("kuzhal")
        draft.mkdir()
        record(draft)
        shutil.copytree(draft, target, dirs_exist_ok=True, copy_function=shutil.copyfile)
    print(f"Recorded {target}")


if __name__ == "__main__":
    main()
