from urllib.parse import urlsplit

from playwright.sync_api import expect

PASSWORD = "sa ri ga ma pa"


def sign_up(page, name):
    """Sign up on the form that the page shows, or else on a fresh one. `name` is a username: no spaces."""
    if urlsplit(page.url).path != "/accounts/signup/":
        page.goto("/accounts/signup/")
    page.get_by_label("Username").fill(name)
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password (again)").fill(PASSWORD)
    page.get_by_role("button", name="Sign up").click()
    expect(page.get_by_role("link", name=f"Your account: {name}")).to_be_visible()


def sign_in(page, name):
    page.goto("/accounts/login/")
    page.get_by_label("Username").fill(name)
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    expect(page.get_by_role("link", name=f"Your account: {name}")).to_be_visible()
