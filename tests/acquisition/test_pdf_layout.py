"""A PDF's sentences are whole, whatever else is on its pages."""

import pytest

from tests.acquisition.pdfs import PICTURE, line, lines, pdf, read

START = (
    "The mill at Orton stood idle for nine years after the flood, and the",
    "parish sold its wheel for scrap. It was bought in the end by a baker",
    "from the next valley, who had it rebuilt in brick by the firm of",
)
RESTS = [
    ("builders that had made the canal, and it ground corn until the", "railway came."),
    ("Hobb and Sons, who had made the canal, and it ground corn until the", "railway came."),
]
REST = RESTS[0]
WHOLE = " ".join(START + REST)
NOTE = "The deed of sale is lost."


def text_of(folder, *pages, **options):
    document, warnings = read(folder, pdf(*pages, **options))
    assert not warnings
    return document.text


def page_of(document, words):
    offset = document.text.index(words)
    return [page for start, page in document.pages if start <= offset][-1]


@pytest.mark.parametrize("rest", RESTS)
@pytest.mark.parametrize(
    ("x", "y", "first", "second"),
    [
        (295, 135, "1", "2"),
        (295, 30, "- 1 -", "- 2 -"),
        (500, 800, "417", "418"),
        (72, 40, "iv", "v"),
        (72, 40, "Page 1 of 2", "Page 2 of 2"),
        (295, 40, "1841", "1842"),
        (72, 800, "Mills | 7", "8 | Orton"),
        (72, 800, "County Survey", "County Survey"),
        (72, 30, "ORT-000311", "ORT-000312"),
    ],
)
def test_numbers_and_heads_do_not_cut_a_sentence(tmp_path, rest, x, y, first, second):
    pages = lines(193, *START) + line(x, y, first), lines(700, *rest) + line(x, y, second)
    document, _ = read(tmp_path, pdf(*pages))
    assert document.text == " ".join(START + rest)
    assert sum(document.left_out.values()) == 2
    assert document.pages == ((0, 1), (len(" ".join(START)) + 1, 2))


@pytest.mark.parametrize("word", ["1887.", "1887", "12.", "mix.", "ill", "Li.", "XI.", "(1887)."])
def test_a_last_word_atop_a_page_is_no_page_number(tmp_path, word):
    pages = lines(100, *START), line(72, 790, word) + lines(750, NOTE, NOTE)
    assert text_of(tmp_path, *pages).startswith(" ".join([*START, word]))


def test_years_as_headings_and_sentences_that_differ_in_a_number_are_kept(tmp_path):
    pages = [
        line(72, 760, str(year)) + line(72, 730, f"The mill ground {tons} tons.")
        for year, tons in ((1901, 40), (1902, 55), (1903, 31))
    ]
    assert text_of(tmp_path, *pages).split("\n\n")[2:4] == ["1902", "The mill ground 55 tons."]


@pytest.mark.parametrize("rest", RESTS)
@pytest.mark.parametrize(
    ("foot", "head", "aside"),
    [
        (b"", line(72, 740, "Figure 3: The wheel."), "Figure 3: The wheel."),
        (b"", line(200, 740, "The wheel in 1880", 9), "The wheel in 1880"),
        (line(72, 100, "Fig. 1. The race"), b"", "Fig. 1. The race"),
        (line(72, 100, NOTE, 8), b"", NOTE),
        (line(72, 104, "1", 7) + line(76, 100, NOTE), b"", NOTE),
        (
            b"",
            line(200, 780, "Table 2: Output")
            + lines(755, "wheat", "barley", x=200)
            + lines(755, "40", "55", x=300),
            "Table 2: Output\n\nwheat 40\n\nbarley 55",
        ),
    ],
    ids=range(6),
)
def test_captions_notes_and_tables_follow_the_paragraph(tmp_path, rest, foot, head, aside):
    document, _ = read(tmp_path, pdf(lines(200, *START) + foot, head + lines(700, *rest)))
    assert document.text == " ".join(START + rest) + "\n\n" + aside
    assert page_of(document, "railway") == 2
    assert page_of(document, aside) == (1 if foot else 2)


def test_a_caption_without_a_label_is_passed_over_too(tmp_path):
    pages = lines(100, *START), line(72, 740, NOTE) + lines(700, *REST)
    assert text_of(tmp_path, *pages) == f"{WHOLE}\n\n{NOTE}"


def test_a_sentence_may_end_with_a_figures_name(tmp_path):
    start = (*START[:2], "from the next valley, and a plan that he drew of it is given in")
    pages = lines(100, *start), lines(760, "Figure 4. " + NOTE)
    assert text_of(tmp_path, *pages) == " ".join([*start, "Figure 4.", NOTE])


def test_a_note_goes_on_at_the_foot_of_the_next_page(tmp_path):
    note = (
        "The deed was kept for many years in a chest in the vestry, where it",
        "was eaten by mice.",
    )
    first = lines(200, *START) + line(72, 100, note[0], 8)
    second = lines(700, *REST) + line(72, 100, note[1], 8)
    assert text_of(tmp_path, first, second) == f"{WHOLE}\n\n{' '.join(note)}"


def test_a_word_broken_at_a_pages_end_belongs_to_the_page_it_starts_on(tmp_path):
    pages = lines(100, *START[:2], START[2] + " build-"), b"", lines(700, REST[0][5:], REST[1])
    document, _ = read(tmp_path, pdf(*pages))
    assert document.text == WHOLE
    assert (page_of(document, "builders"), page_of(document, "that had")) == (1, 3)


@pytest.mark.parametrize(("x", "size", "first"), [(40, 11, 1), (56, 11, 24), (480, 6, 1201)])
@pytest.mark.parametrize("step", [14, 24])
def test_line_numbers_are_left_out(tmp_path, x, size, first, step):
    numbers = lines(700, *map(str, range(first, first + 5)), x=x, size=size, step=step)
    document, _ = read(tmp_path, pdf(numbers + lines(700, *START, *REST, step=step)))
    assert (document.text, document.left_out) == (WHOLE, {"line number": 5})


def test_line_numbers_may_be_typed_with_their_lines_and_go_on_to_a_last_line(tmp_path):
    typed = [f"{number}  {text}" for number, text in enumerate(START + REST, 1)]
    assert text_of(tmp_path, lines(150, *typed[:4]), lines(700, typed[4])) == WHOLE


@pytest.mark.parametrize(
    ("numbers", "texts"),
    [
        (["1901", "1902", "1903"], ["the wheel was sold to a dealer in scrap"] * 3),
        (["1", "2", "3"], ["Orton", "Hale", "Marsh"]),
        (["12", "40", "7"], ["sacks of wheat were sent to the market"] * 3),
    ],
)
def test_a_tables_numbers_are_no_line_numbers(tmp_path, numbers, texts):
    words = text_of(tmp_path, lines(600, *numbers) + lines(600, *texts, x=120)).split()
    assert [word for word in words if word.isdecimal()] == numbers


@pytest.mark.parametrize(
    ("cap", "rest", "opening"),
    [("T", "he", "The"), ("“O", "ur", "“Our"), ("A", "small", "A small"), ("A", "ny", "Any")],
)
def test_a_drop_cap_opens_its_paragraph(tmp_path, cap, rest, opening):
    page = lines(700, rest + START[0][3:], START[1], x=84 + 12 * len(cap)) + line(72, 686, cap, 32)
    assert text_of(tmp_path, page + lines(672, START[2], *REST)) == opening + WHOLE[3:]


@pytest.mark.parametrize(("right", "up"), [(0, 0), (0.4, 0), (0.8, -0.8)])
def test_overprinted_text_is_read_once(tmp_path, right, up):
    page = lines(700, *START, *REST) + lines(700 + up, *START[:2], x=72 + right)
    assert text_of(tmp_path, page) == WHOLE


@pytest.mark.parametrize(
    "mark",
    [
        line(0, 0, "Orton Archive", 40, ".7 .7 -.7 .7 150 600 cm"),
        line(100, 665, "Orton Archive", 48),
        line(150, 400, "DO NOT COPY", 40, ".8 g"),
        b"/Artifact <</Subtype/Watermark>> BDC " + line(150, 679, "Orton Archive") + b"EMC",
        line(0, 0, "Deposited on 3 May", 14, "0 1 -1 0 30 300 cm"),
    ],
    ids=range(5),
)
def test_watermarks_and_stamps_are_left_out(tmp_path, mark):
    document, _ = read(tmp_path, pdf(lines(700, *START, *REST) + mark))
    assert document.text == WHOLE
    assert document.left_out in ({"watermark": 1}, {"stamp": 1})


def test_a_large_pale_title_is_kept(tmp_path):
    page = line(72, 750, "Orton Mill", 30, ".7 g") + lines(700, *START, *REST)
    assert text_of(tmp_path, page) == f"Orton Mill\n\n{WHOLE}"


@pytest.mark.parametrize("rotate", [0, 90, 180])
@pytest.mark.parametrize(
    "turn", ["1 0 0 1 0 0", "0 1 -1 0 595 0", "0 -1 1 0 0 842", "-1 0 0 -1 595 842"]
)
def test_a_page_is_read_whichever_way_it_lies(tmp_path, rotate, turn):
    page = lines(500, *START, *REST, state=f"{turn} cm")
    assert text_of(tmp_path, page, page=f"/Rotate {rotate}") == WHOLE


def test_a_sideways_table_does_not_cut_a_sentence(tmp_path):
    table = lines(400, "Table 1: Output of the mill in each year", state="0 1 -1 0 595 0 cm")
    pages = lines(100, *START), table, lines(700, *RESTS[1])
    numbered = (page + line(295, 40, str(number)) for number, page in enumerate(pages, 1))
    assert text_of(tmp_path, *numbered).split("\n\n") == [
        " ".join(START + RESTS[1]),
        "Table 1: Output of the mill in each year",
    ]


def test_a_crooked_ocr_layer_of_uneven_sizes_is_read(tmp_path):
    layer = b"".join(
        line(72, 700 - 14 * n, text, 10.5 + n % 2, "1 .02 -.02 1 0 0 cm 3 Tr")
        for n, text in enumerate(START + REST)
    )
    assert text_of(tmp_path, PICTURE + layer) == WHOLE


def test_an_accent_drawn_apart_is_put_on_its_letter(tmp_path):
    page = b"BT /F 11 Tf 72 700 Td [(Ren) -110 (\xb4) 443 (e ran the mill.)] TJ ET"
    assert text_of(tmp_path, page) == "René ran the mill."


def test_fields_are_read_in_their_places(tmp_path):
    page = lines(700, "The mill was sold to __________ in the spring.", "Parish:", step=40)
    fields = [
        "/Rect[172 696 235 710]/V(Una Hobb)",
        "/Rect[200 655 300 672]/Parent 5 0 R",
        "/Rect[72 500 400 600]/V(It has a wheel.\\rIt has no roof.)",
        "/Rect[72 400 400 420]/V(hidden)/F 2",
        "/Rect[72 300 400 320]/V(secret)/Ff 8192",
    ]
    widgets = "".join(f"<</Subtype/Widget{field}>>" for field in fields)
    parent = b"<</FT/Ch/V(o)/Opt[[(o)(Orton)]]>>"
    assert text_of(tmp_path, page, page=f"/Annots[{widgets}]", objects=[parent]).split("\n\n") == [
        "The mill was sold to Una Hobb in the spring.",
        "Parish: Orton",
        "It has a wheel.",
        "It has no roof.",
    ]


@pytest.mark.parametrize(
    ("info", "date"),
    [
        ("/CreationDate(D:20110304235900-08'00')/ModDate(D:20200101)", "2011-03-04"),
        ("/CreationDate(D:00000000)/ModDate(D:202002)", "2020-02"),
        ("", None),
    ],
)
def test_the_date_comes_from_the_properties(tmp_path, info, date):
    assert read(tmp_path, pdf(line(72, 600, NOTE), info=info))[0].date == date
