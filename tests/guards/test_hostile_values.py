"""Puts values that break databases and parsers in every part of every address, query and form."""

import json
import re
from contextlib import contextmanager
from html.parser import HTMLParser
from unittest import mock
from urllib.parse import quote

import pytest
from django.http import QueryDict

from tests.guards.places import ANYONE, PLACES
from tests.guards.world import notation

VALUES = ("a\0b", "9" * 30, "9" * 5000, "nan", "-1", "²")
IN_PATHS = ("a%00b", "%ED%A0%80", "9" * 30, "9" * 5000, "0")
PATH_PARTS = re.compile(r"\{\w+\}|(?<=/)(\d+|Mohanam|sarali|1-spent|plot|ratings\.csv|notes\.mid)(?=/|\.png|$)")


class Forms(HTMLParser):
    """Each form of a page, with what pressing its button would send."""

    def __init__(self, page):
        super().__init__()
        self.forms, self.select = [], None
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "form":
            self.forms.append((given.get("method", "get").lower(), given.get("action", ""), {}))
        elif self.forms and given.get("name") not in (None, "csrfmiddlewaretoken", "remove"):
            self.select = given["name"] if tag == "select" else None
            if given.get("type") != "file":
                usual = given.get("value") or ("1" if "required" in given else "")
                self.forms[-1][2][given["name"]] = notation("A song") if given["name"] == "notation" else usual
        elif tag == "option" and self.select and ("selected" in given or not self.forms[-1][2][self.select]):
            self.forms[-1][2][self.select] = given.get("value", "")

    def handle_endtag(self, tag):
        if tag == "select":
            self.select = None


@contextmanager
def noting_parameters(names):
    """A view says which parameters it takes by asking for them."""
    real = QueryDict.__getitem__
    with mock.patch.object(QueryDict, "__getitem__", lambda self, name: (names.add(name), real(self, name))[1]):
        yield


def requests_for(world, place):
    address, names = place.address.format_map(world.ids), set()
    for part in PATH_PARTS.finditer(place.address):
        for value in IN_PATHS:
            changed = place.address[: part.start()] + value + place.address[part.end() :]
            yield "get", changed.format_map(world.ids), {}
    with world.as_(place.readers[0]) as client, noting_parameters(names):
        page = client.get(address)
    for name in sorted(names - {"format"}):
        yield from (("get", address, {name: value}) for value in VALUES)
    forms = Forms(page.text).forms if "html" in page.get("Content-Type", "") else []
    for method, action, fields in forms:
        for name in fields:
            yield from ((method, action or address, fields | {name: value}) for value in VALUES)


@pytest.mark.parametrize("area", PLACES)
def test_no_value_in_an_address_a_query_or_a_form_causes_a_server_error(world, area):
    faults, seen = [], set()
    for place in PLACES[area]:
        if place.readers[0] not in ANYONE or place.address == "/healthz":
            continue
        for method, address, fields in requests_for(world, place):
            if (key := (method, address, json.dumps(fields))) in seen:
                continue
            seen.add(key)
            try:
                with world.as_(place.readers[0]) as client:
                    sent = client.get(address, fields) if method == "get" else client.post(address, fields, "multipart")
                    assert sent.status_code < 500
            except Exception as error:
                odd = {name: value[:32] for name, value in fields.items() if value in VALUES}
                faults.append(f"{method} {address[:80]} {odd}: {error!r:.100}")
    assert len(seen) > 20
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("charset", ["utf-7", "unicode_escape", "hex", "zlib", "idna", "undefined"])
def test_no_character_set_smuggles_in_a_lone_surrogate(world, charset):
    """UTF-8 cannot spell one, but a request may name another encoding for its body or for a file's name."""
    surrogate = "+2AA-\\ud800"
    upload = f"--b\r\nContent-Disposition: form-data; name=file; filename*={charset}''{quote(surrogate)}\r\n\r\n"
    with world.as_("student") as client:
        answers = [
            client.generic("POST", "/import/", f"{upload}{notation('A')}\r\n--b--", "multipart/form-data; boundary=b"),
            client.generic("GET", f"/ragas/?q={quote(surrogate)}", CONTENT_TYPE=f"text/plain; charset={charset}"),
            client.generic("POST", "/api/sheets/", "{}", f"application/json; charset={charset}"),
        ]
    assert all(answer.status_code < 500 for answer in answers)


@pytest.mark.parametrize("value", [r'"\ud800"', r'"a\u0000"', "9" * 30, "9" * 400, "9" * 5000, "1e999", "[[]]", "{}"])
def test_no_value_in_json_causes_a_server_error(world, schema, value):
    """Each field in turn, beside fields that would pass."""
    ids, faults = world.ids, []
    sound = {"notation": notation("A song"), "note": 0, "gamaka": "nokku", "base_revision": 1, "visibility": "link"}
    sound |= {"factor": 1.5, "text": "S R G", "classroom": ids["class"], "song": ids["class_song"]}
    for operation, role, address in world.operations(schema):
        for name in json_fields(schema, operation):
            body = json.dumps(sound | {name: "HERE"}).replace('"HERE"', value)
            try:
                with world.as_(role) as client:
                    assert client.generic(operation.method, address, body, "application/json").status_code < 500
            except Exception as error:
                faults.append(f"{operation.label} {name}: {error!r:.100}")
    assert not faults, "\n".join(faults)


def json_fields(schema, operation):
    body = operation.definition.raw.get("requestBody", {}).get("content", {}).get("application/json", {})
    name = body.get("schema", {}).get("$ref", "").rpartition("/")[2]
    return schema.raw_schema["components"]["schemas"].get(name, {}).get("properties", {})
