import pytest
from rest_framework.test import APIClient

from tests.webapp.people import NOTATION, client_of, person, submit
from webapp.accounts.models import Token
from webapp.accounts.tokens import issue_token

pytestmark = pytest.mark.usefixtures("ragas")


def program(secret):
    return APIClient(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {secret}"})


def test_a_token_is_shown_once_acts_as_its_user_and_can_be_revoked():
    browser = client_of(meera := person("meera"))
    secret = submit(browser, "/accounts/tokens/", name="Notebook").context["secret"]
    assert secret not in browser.get("/accounts/tokens/").text + str(Token.objects.values().get())
    assert program(secret).post("/api/songs/", {"notation": NOTATION}).data["owner"] == "meera"
    assert meera.tokens.get().used_at
    assert program(secret).get("/accounts/tokens/").status_code == 302

    revoke = f"/accounts/tokens/{meera.tokens.get().pk}/revoke/"
    assert submit(client_of(person("ravi")), revoke).status_code == 404
    submit(browser, revoke)
    refusal = program(secret).get("/api/songs/")
    assert refusal.status_code == 401
    assert "revoked" in refusal.data["message"]


def test_a_malformed_token_and_a_closed_accounts_token_are_refused():
    for secret in ("", "é \0", issue_token(person("closed", is_active=False), "Old")):
        assert program(secret).get("/api/songs/").status_code == 401
