"""Where the fuzzer starts, and the words that it splices in."""

from synthesis.notation.kuzhal import read_kuzhal
from synthesis.notation.table import write_table

_KUZHAL = """title: An exercise
raga: Bhairavi
tala: Adi
tempo: 72
notes per beat: 2
eduppu: 1/2

[pallavi]
G~ , G{nokku} R=1/3 ; | S /G \\R _ | (S (R G)) N.? D2 - S' ||
> la la_la - la
arohana: S R2 G3 S'
avarohana: S' G3 R2 S
nadai: tisra
Ṡ Ṛ
"""
_TEXTS = (
    "Ragam: Mohanam (28th mela janya)  Talam: Adi\nARO: S R2 G3 P D2 S\nAVA: S D2 P G3 R2 S\nPallavi:\n"
    "G , G , P ; | d p S , | (S R) s , ||\nva - ra vee - | na - | mru du ||\n1. s r g, - p d | S. D' ||\n",
    "ராகம்: மோகனம்\nஸ ரி க , | ப த | ஸ் , ||\nस रि ग प । ध सं ॥\nస రి గ ప\nಸ ರಿ ಗ\nസ രി ഗ\n",
    "{a comment} sa ri ga , (Pa da) ; Sa/ | ((ri ga)) ni\\ || \n",
    "#M15\n#T4\n#J3\n#S2\n#D1\nS R1 G3^ M. ,\n$\nS' / R < G > ;\n",
    "raga = Kalyani\ntala pattern = |,, ,,|,,|,,||\naksharas per line = 8\n\n> s r g+ m- | (p d) , ||\nla la _ la\n",
    'Title: A piece\nRaga: Kalyani\nTala: Adi\nSpeedMarks: 0,1,2\nDefaultSpeed: 1\nHeading: "Pallavi"\n'
    "S: s r` g' m , ; ( p d ) n-\nL: la la _ la\n",
)
_CELLS = "".join(
    "<row>" + "".join(f'<c t="inlineStr"><is><t>{text}</t></is></c>' for text in row) + "</row>"
    for row in (("note", "duration", "raga"), ("S2", "1", "Mohanam"))
)
_MARKUP = {
    "docx": "<p><r><t>raga: Mohanam</t><br/></r></p><tbl><tr><tc><p><r><t>S R</t><tab/></r></p></tc><tc/></tr></tbl>",
    "xlsx": _CELLS + '<row r="5"><c r="A5" t="str"><v>G2</v></c><c r="B5" s="0"><v>0.5</v></c></row>',
}
WORDS = (
    *("raga: ", "tala: ", "tempo: ", "kalai: ", "nadai: ", "eduppu: ", "arohana: ", "mela: ", "notes per beat: "),
    *("Misra Chapu", "Khanda Ata", "Charanam 2", "{plain}", "{kampitam 0:0 50:100}", "||", "=1/7", "\n> ", "\n\n"),
    *(
        "0",
        "-1",
        "1/0",
        "1e308",
        "1e-320",
        "nan",
        "inf",
        "9" * 30,
        "²",
        "٣",
        "½",
        "İ",
        "ß",
        "\u0307",
        "\u0323",
        "\ufeff",
    ),
    *("\u2028", "\x1c", "\x85", "\xa0", "॥", "ஸ", "்", "స", "ं"),
)


def seeds(target: str) -> list[bytes]:
    if target in _MARKUP:
        return [_MARKUP[target].encode()]
    table = write_table(read_kuzhal(_KUZHAL), sources=True)
    texts = {"kuzhal": [_KUZHAL], "table": [table, "note;duration;raga\nS2;0,5;28\n-;1/3;\n"]}
    return [text.encode() for text in texts.get(target, [*_TEXTS, _KUZHAL, table])]
