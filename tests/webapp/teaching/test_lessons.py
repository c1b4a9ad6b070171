from rest_framework.test import APIClient

from tests.webapp.people import submit
from webapp.library.models import Song


def test_a_visitor_practises_a_lesson_as_it_was_set_and_keeps_one_copy(ragas):
    client = APIClient()
    assert 'formaction="/lessons/sarali/practise/"' in client.get("/lessons/sarali/1/").text
    opened = {submit(client, "/lessons/sarali/practise/?tempo=50", number=2, raga="Kalyani").url for _ in range(2)}
    song = Song.objects.get(owner__is_guest=True)
    assert song.title == "Sarali varisai, no. 2, in Kalyani"
    assert opened == {f"/songs/{song.slug}/practise/?tempo=50"}
    assert "Record a take" in client.get(opened.pop()).text


def test_a_lesson_that_cannot_be_made_stores_nothing(ragas):
    before = Song.objects.count()
    for fields in [{"number": 99}, {"number": "x"}, {"raga": "Sahana"}, {"raga": "\0"}, {"speeds": "4"}]:
        assert submit(APIClient(), "/lessons/sarali/practise/", **fields).url == "/lessons/"
    assert Song.objects.count() == before


def test_a_teacher_finds_a_lesson_and_assigns_it(school):
    client, base = school.teacher.client, f"/classes/{school.classroom.pk}/assignments"
    found = client.get(f"{base}/new/?q=saraLi 1").text
    assert f"{base}/lessons/sarali/" in found
    assert f"{base}/lessons/janta/" not in found
    assert f"{base}/lessons/janta/" in client.get("/lessons/janta/1/").text
    assert submit(school.student.client, f"{base}/lessons/sarali/").status_code == 404
    opened = submit(client, f"{base}/lessons/sarali/", number=1).url
    assert opened == f"{base}/new/{school.teacher.songs.get(title__startswith='Sarali').slug}/"
