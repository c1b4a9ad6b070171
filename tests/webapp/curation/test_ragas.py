import json

import pytest
from django.forms import model_to_dict

from webapp.curation.raga_editing import FIELDS
from webapp.library.services import create_song
from webapp.ragas.models import StoredRaga
from webapp.ragas.seeds import load_ragas
from webapp.ragas.table import raga_table

NEW = {"name": "Puthiya", "arohana": "S R1 G3 M2 D2 S'", "avarohana": "S' D2 M2 G3 R1 S"}
FLAT_GA = {"arohana": "S R2 G2 P D2 S'", "avarohana": "S' D2 P G2 R2 S", "mela": 22}
NO_GA = {"arohana": "S R2 P D2 S'", "avarohana": "S' D2 P R2 S"}


def address(name):
    return f"/curation/ragas/{StoredRaga.objects.get(name=name).pk}/"


def edit(desk, raga, **changes):
    fields = model_to_dict(StoredRaga.objects.get(name=raga), FIELDS)
    fields |= {"spellings": ", ".join(fields["spellings"]), "mela": fields["mela"] or ""}
    return desk.post(address(raga), **fields | changes).text


def test_edits_take_effect_and_survive_seeding_again(desk):
    desk.post("/curation/ragas/new/", **NEW, spellings="Navina; Putiyathu")
    edit(desk, "Mohanam", name="Ignored", spellings="Our pentatonic", **FLAT_GA)
    load_ragas()
    assert raga_table().find("naveena").name == "Puthiya"
    mohanam = raga_table().find("our pentatonic")
    assert (mohanam.name, mohanam.mela) == ("Mohanam", 22)
    assert "mela: “28” became “22”" in desk.get(address("Mohanam")).text


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"name": "Thodi"}, "already means Todi"),
        ({"name": "Todi"}, "already"),
        ({"spellings": "Kalyaani"}, "already means Kalyani"),
        ({"spellings": "mela 15"}, "already means Mayamalavagaula"),
        ({"spellings": "15"}, "is a name"),
        ({"arohana": "S X"}, "X"),
        ({"mela": 73}, "72"),
        ({"name": "\0"}, "Null"),
    ],
)
def test_a_bad_raga_is_refused(desk, fields, said):
    count = StoredRaga.objects.count()
    assert said in str(desk.post("/curation/ragas/new/", **NEW | fields).context["form"].errors)
    assert StoredRaga.objects.count() == count


def test_an_edit_that_would_break_a_stored_song_is_refused(desk):
    edit(desk, "Mohanam", spellings="Our pentatonic")
    create_song(None, "raga: Our pentatonic\nS R G")
    assert "1 stored song could no longer be read" in edit(desk, "Mohanam", retune="on", **NO_GA)
    assert "1 stored song could no longer be read" in edit(desk, "Mohanam", spellings="")
    assert raga_table().find("Our pentatonic").semitones == (0, 2, 4, 7, 9)


def test_an_edit_that_retunes_songs_has_to_be_confirmed(desk):
    desk.add({"book.txt": b"raga: Mohanam\nS R G~"})
    assert "would play other pitches" in edit(desk, "Mohanam", **FLAT_GA)
    assert raga_table().find("Mohanam").mela == 28
    edit(desk, "Mohanam", retune="on", **FLAT_GA)
    assert raga_table().find("Mohanam").mela == 22


def test_a_melakartas_scale_is_fixed(desk):
    assert "whose scale is fixed" in edit(desk, "Kanakangi", **FLAT_GA)


def test_only_an_unused_raga_of_our_own_is_renamed_or_deleted(desk):
    desk.post("/curation/ragas/new/", **NEW)
    edit(desk, "Puthiya", name="Navina")
    song = create_song(None, "raga: Navina\nS R")
    for name in ("Navina", "Mohanam"):
        assert "cannot be deleted" in desk.post(f"{address(name)}delete/").text
    song.delete()
    desk.post(f"{address('Navina')}delete/")
    assert not StoredRaga.objects.filter(name="Navina").exists()


def test_a_rule_is_played_and_shown_until_the_shipped_ones_are_restored(desk):
    def play():
        job = desk.client.post("/api/predictions/", {"notation": "raga: Kanakangi\nS R , , , G"}).json()
        desk.run_jobs()
        job = desk.get(job["url"]).json()
        cents = json.loads(desk.get(job["files"]["performance.json"]).getvalue())["cents"]
        return max(cents[len(cents) // 3 : 2 * len(cents) // 3]), job["result"]["made_with"]["grammar"]

    before = play()
    desk.post(f"{address('Kanakangi')}rules/", R1="R1 M1")
    load_ragas()
    highest, recorded = play()
    assert highest > before[0] + 100
    assert recorded == {"Kanakangi": {"R1": "R1 M1"}}
    page = desk.get("/ragas/Kanakangi/").text
    assert "written as rules" in page
    assert "R1 swings from R1 to M1" in page
    desk.post(f"{address('Kanakangi')}rules/", restore="")
    assert play() == before


def test_a_rule_goes_with_the_svara_that_it_was_for(desk):
    desk.post(f"{address('Mohanam')}rules/", G3="plain", D2="plain")
    edit(desk, "Mohanam", **NO_GA)
    assert desk.get("/ragas/Mohanam/").status_code == 200
    assert StoredRaga.objects.get(name="Mohanam").grammar == {"D2": "plain"}
