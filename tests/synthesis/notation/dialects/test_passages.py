"""A passage in each dialect, with the exact notes that it stands for."""

import unicodedata

import pytest

from synthesis.notation.importing import import_notation
from synthesis.notation.kuzhal import read_kuzhal
from synthesis.notation.scripts import SVARA_LETTERS
from tests.synthesis.notation.spelling import lengths, pitches

PASSAGES = {
    "karnatik": (
        "raagam: kaambhOji\n28 harikaambhOji janya\ntaaLam: aadi\n\n,,pd S,RG | S-n dp | sn.*p., ||\n",
        "- P2 D2 S3 R3 G3 S3 n2 D2 P2 S2 N1 P1",
        "1 1/2 1/2 1 1/2 1/2 1/2 1/2 1/2 1/2 1/2 1/2 1",
    ),
    "shivkumar": (
        "A first lesson\nRagam: Abhogi (22nd Mela janyam)   Talam: Adi\nARO: S R2 G2 M1 D2 S\n\nPallavi:\n"
        "R , G M D S- D M | G R S D | S , ; ||\nva - ra da - - ni - | ko - ri - | ti - - - ||\n",
        "R2 g2 m2 D2 S3 D2 m2 g2 R2 S2 D1 S2",
        "1 1/2 1/2 1/2 1/2 1/2 1/2 1/2 1/2 1/2 1/2 2",
    ),
    "shivkumar-kriti": (
        "Ragam: Hamsadhwani\nTalam: Adi\nG ; gr S | sn P | ns R ||\nVa - ta pi | ga na | pa tim ||\n",
        "G2 G2 R2 S2 S2 N1 P1 N1 S2 R2",
        "2 1/2 1/2 1 1/2 1/2 1 1/2 1/2 1",
    ),
    "pycarnatic": (
        "{ Ragam: Todi\n#M8\n#T2\n#J2\n#S2\ns r1 G1 , | (M p) D N1 S^ $ S' N. , ||\n{ ka ma la . | ni . . .\n",
        "S2 r2 g2 m2 P2 d2 n2 S3 - S3 n1",
        "1/2 1/2 1 1/4 1/4 1/2 1/2 1/2 1/2 1/2 1",
    ),
    "carnot": (
        "## Lesson\n\n    tala pattern = || , , | , , , , ||\n    aksharas per line = 6\n\n    S rG mPd N- , S+,,n\n",
        "S2 r2 G2 m2 P2 d2 N1 S3 n2",
        "1 1/2 1/2 1/3 1/3 1/3 2 3/4 1/4",
    ),
    "cmnt": (
        'Tala: Rupaka\nDefaultSpeed: 0\nHeading: "a lesson - mOhanam - rUpaka",bold\n'
        'S: "1." ga~ | ( r(w) s ) d`(\\) sa\' ||\nL: va ra . vI nA\n',
        "G2 R2 S2 D1 S3",
        "2 1/2 1/2 1 2",
    ),
    "dots": (
        "rāgam: mōhanam (mēḻakarta 28)\ntāḻam: chatusra jāti rūpaka tāḻam\n\n"
        "1.S\tḌ\t।\tG\t,\tD\tṠ\t॥\nśrī\t-\t।\tṇā\t-\tmṛ\tdu\t॥\n",
        "S2 D1 G2 D2 S3",
        "1 1 2 1 1",
    ),
    "indic": (
        "ராகம்: மோகனம்\nதாளம்: ஆதி\nகா பத | ஸா’ | தப ||\nவ ர வீ | ணா | ம்ரு து ||\n",
        "G2 P2 D2 S3 D2 P2",
        "2 1 1 2 1 1",
    ),
    "gaayaka": (
        "Raga: Kalyani\nsa nI rii (ga ma) pa. - dha, Saa Ri;\n",
        "S2 N1 R2 G2 M2 P2 D2 S3 R3",
        "1 1 2 1/2 1/2 3/2 2 2 3",
    ),
}


@pytest.mark.parametrize("dialect", PASSAGES)
def test_a_passage_is_recognised_and_gives_its_notes(dialect):
    text, expected_pitches, expected_lengths = PASSAGES[dialect]
    imported = import_notation(text)
    assert imported.dialect == dialect
    assert (pitches(imported.score), lengths(imported.score)) == (expected_pitches, expected_lengths)
    assert imported.original == text
    assert read_kuzhal(imported.text) == imported.score
    assert not imported.score.problems
    assert import_notation(imported.text).dialect == "kuzhal"


@pytest.mark.parametrize("dialect", PASSAGES)
def test_a_passage_saved_by_a_word_processor_gives_the_same_notes(dialect):
    text = PASSAGES[dialect][0]
    changed = text.replace("'", "’").replace("-", "–").replace(" ", "\xa0").replace("\n", "\r\n")
    saved = unicodedata.normalize("NFD", changed).encode("utf-16")
    assert import_notation(saved).score == import_notation(text).score


@pytest.mark.parametrize(
    "text",
    [
        "రాగం: కల్యాణి\nస రీ గ మా ప ధ నీ స'",
        "ರಾಗ: ಕಲ್ಯಾಣಿ\nಸ ರೀ ಗ ಮಾ ಪ ದ ನೀ ಸ'",
        "രാഗം: കല്യാണി\nസരീ ഗമാ പധനീ സ’",
        "राग: कल्याणी\nस री ग मा प ध नी स'",
    ],
)
def test_every_script_gives_the_same_notes(text):
    score = import_notation(text).score
    assert (pitches(score), lengths(score)) == ("S2 R2 G2 M2 P2 D2 N2 S3", "1 2 1 2 1 1 2 1")


@pytest.mark.parametrize("script", SVARA_LETTERS)
def test_the_letters_that_are_shown_can_be_read(script):
    assert pitches(import_notation(" ".join(SVARA_LETTERS[script]), raga="Todi").score) == "S2 r2 g2 m2 P2 d2 n2"


def test_cmnt_gamakas_are_kept():
    score = import_notation(r"S: s~ r/ g(\) m(w) p(x) d(v) n(=) s'(.--.) s'", raga="Kalyani").score
    names = ["kampitam", "etra_jaru", "irakka_jaru", "nokku", "odukkal", "orikkai", "sphuritam", "vali", None]
    assert [note.gamaka for note in score.notes] == names


@pytest.mark.parametrize(
    ("dialect", "lyrics"),
    [
        ("shivkumar", "va ra da - - ni - ko - ri - ti"),
        ("cmnt", "va ra - vI nA"),
        ("dots", "śrī - ṇā mṛ du"),
        ("indic", "வ ர வீ ணா ம்ரு து"),
    ],
)
def test_lyrics_stay_under_their_notes(dialect, lyrics):
    assert " ".join(note.lyric or "-" for note in import_notation(PASSAGES[dialect][0]).score.notes) == lyrics
