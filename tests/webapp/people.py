"""Users, and clients that are signed in as them."""

from rest_framework.test import APIClient

from webapp.accounts.models import User

PASSWORD = "sa ri ga ma pa"
NOTATION = "title: My song\nraga: Mohanam\ntala: Adi\n\nS R G P | D P | G R ||\n"


def person(name, **fields):
    return User.objects.create_user(name, password=PASSWORD, **fields)


def client_of(user):
    client = APIClient()
    client.force_login(user)
    return client


def submit(client, path, **fields):
    """Send a page's form."""
    return client.post(path, fields, format="multipart")


def sign_up(client, name, **fields):
    return submit(client, "/accounts/signup/", username=name, password1=PASSWORD, password2=PASSWORD, **fields)


def sign_in(client, name, password=PASSWORD):
    return submit(client, "/accounts/login/", login=name, password=password)
