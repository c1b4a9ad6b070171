"""An installation moves from SQLite and a folder to PostgreSQL and S3, and back."""

import pytest

from tests.backends import S3, Postgres
from tests.deployment.console import Console
from tests.installation import Installation


def installation(folder, **environment):
    folder.mkdir()
    return Installation(folder, **{"DATABASE_URL": "", "REDIS_URL": ""} | environment)


@pytest.mark.skipif(not Postgres.initdb, reason="needs PostgreSQL's server")
def test_everything_comes_back(tmp_path):
    laptop = installation(tmp_path / "laptop")
    with Console(laptop.environment) as console:
        console("call_command('prepare')")
        session = console("populate()")
        before = console("everything()")
    laptop.manage("backup", tmp_path / "laptop.zip")
    assert {job["state"] for job in before["jobs.Job"]} == {"done"}
    assert all(before[table] for table in ("listening.Answer", "listening.Clip", "accounts.User_groups"))
    assert before["recordings.Recording"][0]["original"] in before

    with Postgres() as postgres, S3() as s3:
        school = installation(tmp_path / "school", DATABASE_URL=postgres.url, **s3.environment)
        school.manage("restore", tmp_path / "laptop.zip")
        with Console(school.environment) as console:
            assert console("everything()") == before
            assert console(f"Session.objects.get(pk='{session}').get_decoded()"), "people stay signed in"
            assert console("request_drone(220, 7).state") == "queued", "the cache is made again"
            assert console("User.objects.create_user('newcomer').pk") == before["accounts.User"][-1]["id"] + 1
            later = console("everything()")
            console(f"call_command('backup', {str(tmp_path / 'school.zip')!r}, stdout=sys.stderr)")
        assert not (school.home / "media").exists()

    refused = laptop.try_to_manage("restore", tmp_path / "school.zip")
    assert (refused.returncode, "--replace" in refused.stderr) == (2, True)
    with Console(laptop.environment) as console:
        assert console("everything()") == before
        console(f"call_command('restore', {str(tmp_path / 'school.zip')!r}, replace=True, stdout=sys.stderr)")
        assert console("everything()") == later
