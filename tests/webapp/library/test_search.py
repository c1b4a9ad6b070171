from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.webapp.people import NOTATION, client_of, person
from webapp.classes.models import Classroom
from webapp.classes.services import join
from webapp.library.services import create_song, share_with_class

SONGS = {
    "veena": "title: Vara Veena\nraga: Mohanam\ntala: Rupaka\nform: Geetham\nG G P , | P , || D P S' , | S' , ||",
    "ninnu": "title: Ninnu 100%\nraga: Kalyani\ntala: Adi\ncomposer: Tyāgarāja\nform: Kriti\nS R G M",
    "chain": "title: வாதாபி\nraga: Yamunakalyani\ntala: Misra Chapu\nS R\nraga: Todi\ntala: Khanda Ata\nN. D.",
}

SEARCHES = [
    ({"q": "varaveena"}, "veena"),
    ({"q": "VINA vara"}, "veena"),
    ({"q": "vee"}, "veena"),
    ({"q": "mohana geetam"}, "veena"),
    ({"q": "thyagaraja adi"}, "ninnu"),
    ({"q": "misra chapu"}, "chain"),
    ({"q": "p d p s"}, "veena"),
    ({"q": "S R"}, "chain ninnu"),
    ({"q": "G R"}, ""),
    ({"q": "G P P D S'"}, ""),
    ({"q": "pa dha pa sa"}, "veena"),
    ({"q": "Sa Ri Ga Ma"}, "ninnu"),
    ({"q": "sarigama"}, "ninnu"),
    ({"q": "srgm"}, "ninnu"),
    ({"q": "%"}, "ninnu"),
    ({"q": "..."}, ""),
    ({"q": "vara kalyani"}, ""),
    ({"title": "வாதாபி"}, "chain"),
    ({"title": "vatapi"}, "chain"),
    ({"raga": "kalyaani"}, "ninnu"),
    ({"raga": "கல்யாணி"}, "ninnu"),
    ({"raga": "Thodi"}, "chain"),
    ({"raga": "moha"}, "veena"),
    ({"raga": "65"}, "chain ninnu"),
    ({"raga": "qqqq"}, ""),
    ({"tala": "roopakam"}, "veena"),
    ({"tala": "chapu"}, "chain"),
    ({"tala": "ādi tāḷam"}, "ninnu"),
    ({"composer": "Thyagaraja", "form": "krithi"}, "ninnu"),
    ({"composer": "Thyagaraja", "form": "geetham"}, ""),
    ({"phrase": "P , D2 P Ṡ"}, "veena"),
    ({"phrase": "sa ri"}, "chain ninnu"),
    ({"phrase": "G{nokku} M"}, "ninnu"),
    ({"phrase": "M G"}, ""),
]


def test_each_search_finds_just_its_songs(api):
    for slug, notation in SONGS.items():
        create_song(None, notation, slug=slug, visibility="public")
    for query, expected in SEARCHES:
        assert sorted(song["slug"] for song in api.get("/api/songs/", query).data["results"]) == expected.split(), query


def test_a_search_that_cannot_be_made_is_explained(api):
    for query in [{"phrase": "hello"}, {"q": "\0"}, {"raga": "x" * 201}, {"shelf": "other"}]:
        assert api.get("/api/songs/", query).status_code == 400
        assert "errorlist" in api.get("/songs/", query).text


def test_no_text_breaks_a_search(api):
    for text in ["a", "0", "²", "9" * 200, "adi 3 kalai", "\u0301", "a b " * 50, "mela 99", "_"]:
        assert api.get("/songs/", dict.fromkeys(("q", "title", "raga", "tala", "page"), text)).status_code == 200


def test_shelves_hold_ones_own_songs_and_those_of_ones_classes_in_a_fixed_number_of_queries(ragas):
    teacher, student = person("teacher"), person("student")
    join(classroom := Classroom.objects.create(name="Tuesdays", teacher=teacher), student)
    share_with_class(taught := create_song(teacher, NOTATION), classroom)
    own, client = create_song(student, NOTATION), client_of(student)
    assert list(client.get("/songs/?shelf=mine").context["page"]) == [own]
    assert list(client.get("/songs/?shelf=classes").context["page"]) == [taught]

    def queries():
        with CaptureQueriesContext(connection) as captured:
            for path in ("/songs/", "/api/songs/", classroom.get_absolute_url()):
                client.get(path)
        return len(captured)

    before = queries()
    for _ in range(5):
        share_with_class(create_song(teacher, NOTATION), classroom)
    assert queries() == before
