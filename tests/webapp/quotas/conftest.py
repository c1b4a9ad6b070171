from dataclasses import replace

import pytest

from webapp.quotas import tallies


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    """It stands still, 15 s into an hour, so that no test straddles two windows."""
    now_s = [1_800_000_015]
    monkeypatch.setattr(tallies, "time", lambda: now_s[0])
    return now_s


@pytest.fixture
def allow(settings, ragas):
    def change(**allowances):
        settings.KUZHAL_QUOTAS = replace(settings.KUZHAL_QUOTAS, **allowances)

    return change
