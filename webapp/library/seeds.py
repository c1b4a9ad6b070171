from synthesis.notation.kuzhal import read_kuzhal
from synthesis.notation.starter import starter_songs
from webapp.core.seeds import seed
from webapp.library.models import Song


@seed
def load_starter_songs() -> None:
    for starter in starter_songs():
        score = read_kuzhal(starter.text)
        setting = score.notes[0].setting
        headers = {"title": score.title, "composer": score.composer, "form": score.form}
        Song.objects.get_or_create(
            slug=starter.slug,
            defaults={"notation": starter.text, "raga": setting.raga.name, "tala": str(setting.tala or ""), **headers},
        )
