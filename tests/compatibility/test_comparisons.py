"""The comparisons themselves let additions pass, and catch what would break a caller."""

import pytest

from tests.compatibility import openapi, surface
from tests.compatibility.visits import lost

TEXT, NUMBER = {"type": "string"}, {"type": "integer", "maximum": 9}


def api(sent=None, received=None, required=(), path="/songs/{slug}/", styles=("plain", "marked")):
    def content(properties, required):
        schema = {"type": "object", "properties": properties, "required": required}
        return {"content": {"application/json": {"schema": schema}}}

    style = {"allOf": [{"$ref": "#/components/schemas/Style"}]}
    request = content({"style": style} | ({"speed": NUMBER} if sent is None else sent), required)
    notes = {"type": "array", "items": {"properties": {"svara": TEXT} if received is None else received}}
    operation = {"requestBody": request, "responses": {"200": content({"notes": notes}, ["notes"])}}
    return {"paths": {path: {"put": operation}}, "components": {"schemas": {"Style": TEXT | {"enum": styles}}}}


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"sent": {"speed": NUMBER | {"maximum": 99}, "seed": NUMBER}}, None),
        ({"received": {"svara": TEXT, "lyric": TEXT}}, None),
        ({"path": "/songs/{name}/", "styles": ("plain", "marked", "concert")}, None),
        ({"path": "/pieces/{slug}/"}, "PUT /songs/{}/ is gone"),
        ({"sent": {}}, "request.speed is gone"),
        ({"sent": {"speed": NUMBER | {"maximum": 3}}}, "request.speed has a tighter maximum"),
        ({"sent": {"speed": NUMBER, "seed": NUMBER}, "required": ["seed"]}, "request.seed is now required"),
        ({"styles": ("plain",)}, "request.style has lost a choice"),
        ({"received": {}}, "200.notes[].svara is gone"),
        ({"received": {"svara": NUMBER}}, "200.notes[].svara has changed its type"),
        ({"received": {"svara": TEXT | {"nullable": True}}}, "200.notes[].svara may now be null"),
    ],
)
def test_a_change_to_the_schema(changes, fault):
    found = [each.rpartition(": ")[2] for each in openapi.breaks(api(), api(**changes))]
    assert found == ([fault] if fault else [])


@pytest.mark.parametrize(
    ("newer", "is_compatible"),
    [
        (lambda score, tempo=1, seed=0, *, style=None: None, True),
        (lambda score, tempo=1: None, False),
        (lambda score, tempo, *, seed=0: None, False),
        (lambda score, *, tempo=1, seed=0: None, False),
        (lambda score, tempo=1, *, seed=0, style: None, False),
    ],
)
def test_a_change_to_a_function(newer, is_compatible):
    old, new = (surface.describe_python("play", each) for each in (lambda score, tempo=1, *, seed=0: None, newer))
    assert (list(surface.breaks(old, new)) == []) is is_compatible


@pytest.mark.parametrize(
    ("flags", "options", "is_compatible"),
    [
        (["-s", "--style"], {"choices": ["plain", "marked", "concert"]}, True),
        (["--style"], {}, True),
        (["--manner"], {}, False),
        (["--style"], {"choices": ["plain"]}, False),
        (["--style"], {"required": True}, False),
        (["--style"], {"action": "store_true"}, False),
    ],
)
def test_a_change_to_a_flag(flags, options, is_compatible):
    old = surface.describe_command(lambda parser: parser.add_argument("--style", choices=["plain", "marked"]))
    new = surface.describe_command(lambda parser: parser.add_argument(*flags, **options))
    assert (list(surface.breaks({"render": old}, {"render": new})) == []) is is_compatible


def test_an_answer_may_gain_a_field_but_not_lose_or_change_one():
    old = {"notes": [{"svara": "S"}]}
    assert list(lost(old, {"notes": [{"svara": "S", "lyric": ""}]}, "")) == []
    assert list(lost(old, {"notes": [{}]}, "")) == [".notes[0].svara is gone"]
    assert list(lost(old, {"notes": [{"svara": "P"}]}, "")) == [".notes[0].svara was 'S', and is 'P'"]
