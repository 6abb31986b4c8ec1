"""Plain text, transcripts, subtitles, and telling English."""

import pytest

from acquisition.corpus.document import Document
from acquisition.corpus.formats import read_file
from acquisition.corpus.language import is_english
from acquisition.corpus.plain.gutenberg import without_gutenberg_licence
from parser import TextFile

BOOK = "The ship left at dawn.\n\nIt never came back."
START = "*** START OF THE PROJECT GUTENBERG EBOOK THE\nSHIP ***"
END = "*** END OF THE PROJECT GUTENBERG EBOOK THE SHIP ***\nYou may copy it."
TALK = "Who built it?\n\nMy aunt built the barn in Ely.\n\nWhen was that?"


@pytest.fixture
def read(tmp_path):
    def read(content):
        (tmp_path / "a").write_text(content, "utf-8")
        [document] = read_file(TextFile(tmp_path / "a"))
        return document

    return read


def srt(*cues):
    return "".join(
        f"{n}\n00:00:01,000 --> 00:00:02,000\n{cue}\n\n" for n, cue in enumerate(cues, 1)
    )


def vtt(*cues):
    timed = (f"id/{n}\n00:01.000 --> 00:02.000 align:start\n{cue}" for n, cue in enumerate(cues))
    return "\n\n".join(["WEBVTT", *timed])


@pytest.mark.parametrize(
    "content",
    [
        f"Title: The Ship\n\n{START}\n\nProduced by Una Bell\nand others\n\n{BOOK}\n\n{END}",
        f"Terms.\n*END*THE SMALL PRINT! FOR ETEXTS*Ver.1*END*\n{BOOK}\nEnd of Project Gutenberg's",
        f"{BOOK}\n\n{END}",
    ],
)
def test_project_gutenbergs_header_and_licence_are_left_out(read, content):
    assert read(content) == Document(BOOK, left_out={"Project Gutenberg licence": 1})


def test_joined_books_keep_their_pages_and_a_mention_is_no_licence():
    pages = [(1, f"Terms. {START} One."), (2, f" Two. {END}"), (3, f"{START} Three. {END}")]
    books = without_gutenberg_licence(Document.of_pages(pages))
    assert (books.text, books.pages) == ("One. Two.\n\nThree.", ((0, 1), (4, 2), (11, 3)))
    essay = Document("The start of Project Gutenberg was in 1971.")
    assert without_gutenberg_licence(essay) == essay


def test_form_feeds_make_pages_without_their_margins(read):
    pages = ["It left\nin", "1890\nfor good.", "", "It sank."]
    document = read("".join(f"Ships\n\n{page}\n\n{n}\n\f" for n, page in enumerate(pages, 11)))
    assert document.text == "It left\nin\n1890\nfor good.\n\nIt sank."
    assert document.pages == ((0, 1), (11, 2), (27, 4))
    assert document.left_out == {"page number": 4, "running head": 4}


@pytest.mark.parametrize(
    "content", ["\x1b[1;31mIt\x1b(B\x1b[m \x1b]8;;x\x07sank.", '{"text": "It \\u001b[0msank."}']
)
def test_terminal_codes_are_dropped(read, content):
    assert read(content).text == "It sank."


@pytest.mark.parametrize("form", [srt, vtt])
@pytest.mark.parametrize(
    ("cues", "speech"),
    [
        (["It was", "-5 at noon."], "It was -5 at noon."),
        (["-How many?\n-12."], "How many?\n\n12."),
        (["\nIt left.\n\nIt sank in", "1890", "or so."], "It left. It sank in 1890 or so."),
        (["No.", "No."], "No. No."),
        (["it left", "it left\nat dawn", "at dawn\nand sank"], "it left at dawn and sank"),
        (["Take <5 or >9."], "Take <5 or >9."),
        (["One thing is sure: it sank.", "Go."], "One thing is sure: it sank. Go."),
        (["We saw", "Alien: Covenant.", "Go."], "We saw Alien: Covenant. Go."),
        (["Al: It was", "Bo: Yes.", "Al: in Ely."], "It was in Ely.\n\nYes."),
    ],
)
def test_no_speech_is_lost(read, form, cues, speech):
    assert read(form(*cues)).text == speech


@pytest.mark.parametrize("label", ["{}: ", "<v {}>", "{}\n", "{} (she/her): "])
@pytest.mark.parametrize("names", [("Una Bell", "Raj de Rao"), ("UNA", "DR. RAO 2")])
def test_a_cues_speaker_is_kept_apart(read, label, names):
    una, raj = map(label.format, names)
    cues = f"{una}Who built it?", f"{raj}My aunt built", f"{raj}the barn in Ely."
    document = read(vtt(*cues, f"{una}When was that?"))
    assert (document.text, document.left_out) == (TALK, {"speaker label": 4})


@pytest.mark.parametrize("label", ["{}: ", "[00:01:02] {}: ", "{} (0:12):\n", "\n{}  0:12\n"])
def test_a_plain_transcripts_speakers_are_kept_apart(read, label):
    una, raj = map(label.format, ("Una Bell", "Raj Rao"))
    document = read(
        f"{una}Who built it?\n{raj}My aunt built the barn in\nEly.\n{una}When was that?"
    )
    assert (document.text, document.left_out) == (TALK, {"speaker label": 3})


@pytest.mark.parametrize(
    "content",
    [
        "Ship: Ada\nPort: Hull\n\nShip: Bea\nPort: Ely",
        "Una Bell: She built the barn.\nRaj Rao: He sold it.",
        f"{BOOK}\n\nNote: It was old.\n\nNote: It was small.\n\nNote: It leaked.",
    ],
)
def test_other_labels_stay(read, content):
    assert read(content) == Document(content)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Una Bell, Jan van der Berg, Ana de la Cruz, Dan Yang, Raj Rao, Kim Oh, ", True),
        ("flour\nsugar\nwarfarin\nibuprofen\n", True),
        ("Patient denies chest pain. Takes aspirin daily. Follow up next month. ", True),
        ("Kaupunki sijaitsee joen rannalla. Kalastajat asuvat saarella talvella. ", False),
        ("Şehir nehrin kıyısında kurulmuş, balıkçılar kışın adada yaşıyor ", False),
        ("LA VILLE EST SUR LE FLEUVE ET LES GENS ONT UNE ÎLE. ", False),
        ("Иван Петров, Анна Белова, ", False),
    ],
)
def test_text_with_few_function_words_may_be_english(text, expected):
    assert is_english(text * 60) == expected
