import pytest

from synthesis.errors import InputError
from synthesis.limits import limits
from webapp.environment import check_environment


@pytest.mark.parametrize("name", ["DATABASE_URL", "REDIS_URL", "EMAIL_URL", "KUZHAL_TIME_ZONE", "KUZHAL_CACHE_MB"])
def test_a_mistaken_setting_is_named(monkeypatch, name):
    monkeypatch.setenv(name, "India")
    with pytest.raises(InputError, match=name):
        check_environment()


def test_a_limit_may_be_copied_from_the_manual(monkeypatch):
    monkeypatch.setenv("KUZHAL_MAX_NOTES", "60,000")
    assert limits().notes == 60_000


def test_an_unknown_host_name_is_told_which_setting_to_change(client, db):
    response = client.get("/songs/", headers={"Host": "school.example"})
    assert (response.status_code, "KUZHAL_URL" in response.text) == (400, True)
