"""E-mail: messages, their attachments, and what they quote."""

import gzip
import random
from email.message import EmailMessage

import pytest

from acquisition.corpus.document import Document, Note
from acquisition.corpus.formats import read_records
from acquisition.corpus.mail import mailboxes
from acquisition.corpus.sources import find_files
from parser import InputError, TextFile
from tests.acquisition.documents import docx_of, zip_of

NEW, OLD = "Zoë Roy opened the school.", "Who opened the school?"
WROTE = "On Fri, 3 May 2019 at 10:02, Una Bell <una@a.test> wrote:"
HEADERS = "From: Una Bell\nSent: 3 May 2019 10:02\nTo: Raj Rao;\nKim Oh\nSubject: School"
SEPARATOR = b"From una@a.test Fri May  3 10:02:00 2019\n"


def message(body=NEW, subject="School", identifier="<1@a.test>", **options):
    mail = EmailMessage()
    mail["From"], mail["Subject"] = "Raj Rao <raj@a.test>", subject
    mail["Date"], mail["Message-ID"] = "Sat, 04 May 2019 23:30:00 -0700", identifier
    mail.set_content(body, **options)
    return mail


def records(path, content):
    path.write_bytes(content.encode() if isinstance(content, str) else bytes(content))
    return list(read_records(TextFile(path), None))


@pytest.mark.parametrize("name", ["a.eml", "saved", "saved.txt"])
@pytest.mark.parametrize(
    ("charset", "cte"), [("utf-8", "base64"), ("latin-1", "8bit"), ("utf-16", "base64")]
)
def test_a_message_has_its_subject_date_and_id(tmp_path, name, charset, cte):
    mail = message(NEW.encode(charset), "Zoë’s", maintype="text", subtype="plain", cte=cte)
    mail.set_param("charset", charset)
    assert records(tmp_path / name, mail) == [Document(NEW, "1@a.test", "Zoë’s", date="2019-05-04")]


@pytest.mark.parametrize(
    "memo",
    [
        f"From: Una Bell\nTo: All staff\nDate: 3 May 2019\nSubject: School\n\n{NEW}",
        f"From: una@a.test\nDate: 3 May 2019 10:02\nBackground: {NEW}\n\nThat is all.",
        f"From 1990 the bell rang at 8:30 until 1999\nNote: {NEW}",
    ],
)
def test_a_memo_is_not_mail(tmp_path, memo):
    assert records(tmp_path / "memo", memo) == [Document(memo)]


@pytest.mark.parametrize(
    "body",
    [
        f"{NEW}\n\n{WROTE}\n> {OLD}\n>\n>> Before.",
        f"{WROTE.replace(' <', chr(10) + '<')}\n\n> {OLD}\n\n{NEW}",
        f"{NEW}\n\n-----Original Message-----\n{HEADERS}\n\n{OLD}",
        f"{NEW}\n________________\n{HEADERS}\n\n{OLD}",
        f"-----Original Message-----\n{HEADERS}\n\n> {OLD}\n{NEW}",
        f"{NEW}\n\n{WROTE}\n{OLD}",
        f"<div>{NEW}</div><div>On 3 May, Una wrote:<blockquote>{OLD}</blockquote></div>",
        f"<!--[if mso]><![endif]--><p>{NEW}<hr>{HEADERS.replace(chr(10), '<br>')}<p>{OLD}",
    ],
)
def test_quoted_replies_are_left_out_and_counted(tmp_path, body):
    mail = message(body, "RE: School", subtype="html" if body[0] == "<" else "plain")
    [document] = records(tmp_path / "a.eml", mail)
    assert (document.text, document.left_out) == (NEW, {"quoted passage": 1})


@pytest.mark.parametrize(
    ("subject", "body"),
    [
        ("Re: School", f"> Well?\nLook.\n> {OLD}\n{NEW}"),
        ("News", f"Look.\n\n---------- Forwarded message ---------\n{HEADERS}\n\n{NEW}"),
        ("Fwd: School", f"Look.\n\nBegin forwarded message:\n\n> From: Una\n>\n> {NEW}"),
        ("News", f"Look.\n\n> Begin forwarded message:\n>\n> From: Una\n>\n> {NEW}"),
        ("[staff] FW: School", f"Look.\n\n-----Original Message-----\n{HEADERS}\n\n{NEW}"),
        ("Fwd: School", f"Look.\n\n{WROTE}\n> {NEW}\n>> {OLD}"),
        ("News", f"Look.\n\n{HEADERS}\n\n{NEW}"),
    ],
)
def test_answers_between_quotes_and_forwarded_text_are_kept(tmp_path, subject, body):
    assert records(tmp_path / "a.eml", message(body, subject))[0].text == f"Look.\n\n{NEW}"


@pytest.mark.parametrize(
    "body",
    [
        "On 3 May 1890 the head wrote:\n\nWe are full.",
        "The trip:\nFrom: Hull\nTo: York\nDate: 3 May\n\nBring lunch.",
        "Thanks,\nRaj Rao\nHead of Science",
    ],
)
def test_what_only_looks_like_a_quotation_or_a_wrapped_line_stays(tmp_path, body):
    assert records(tmp_path / "a.eml", message(body, "Re: School"))[0].text == body


def test_wrapped_and_flowed_lines_are_joined(tmp_path):
    lines = "The school on the hill above the harbour was opened in 1890 by Zoë\nRoy, and it took\n"
    [wrapped] = records(
        tmp_path / "a.eml", message(f"{lines}>50 boys.".replace("took", "took" * 13))
    )
    assert "Zoë Roy" in wrapped.text and wrapped.text.endswith("took >50 boys.")
    flowed = message("Zoë  \nRoy ope \nned the school.\n> Who \n> did?", cte="base64")
    flowed.set_param("format", "flowed")
    flowed.set_param("delsp", "yes")
    assert records(tmp_path / "a.eml", flowed)[0].text == NEW


def test_padded_quoted_printable_and_colour_codes_are_decoded(tmp_path):
    content = "From: a@a.test\nContent-Transfer-Encoding: quoted-printable\n\n=1B[1mZo=C3= \n=AB"
    assert records(tmp_path / "a.eml", content)[0].text == "Zoë"


def test_one_alternative_is_read_as_it_is_shown(tmp_path):
    mail = message("See the HTML.")
    html = "<style>p {}</style><p style='display: none'>Ad</p>Zo&euml; Roy <s>shut</s> opened"
    mail.add_alternative(f"{html}\nthe school.", subtype="html")
    [document] = records(tmp_path / "a.eml", mail)
    assert (document.text, document.left_out) == (NEW, {"struck passage": 1})


def with_attachments():
    mail = message()
    docx = docx_of("<w:p><w:r><w:t>One.</w:t></w:r></w:p>")
    mail.add_attachment(docx, "application", "octet-stream", filename="é.docx")
    mail.add_attachment("Łódź.", filename="a.txt", charset="iso-8859-2")
    mail.add_attachment("Three.", filename="../a.txt")
    mail.add_attachment("text\nFour.\nFive.", subtype="csv")
    mail.add_attachment(zip_of({"b.txt": "Six."}), "application", "zip", filename="c.zip")
    mail.add_attachment(message("Seven.", identifier="<2@a.test>"))
    mail.add_attachment(b"\x89PNG", "image", "png", filename="logo.png", disposition="inline")
    mail.add_attachment(b"\xd0\xcf\x11\xe0", "application", "msword", filename="old.doc")
    return mail


def test_attachments_are_documents_and_unreadable_ones_are_no_errors(tmp_path):
    found = records(tmp_path / "a.eml", with_attachments())
    assert {r.id.removeprefix("1@a.test"): r.text for r in found if isinstance(r, Document)} == {
        "": NEW,
        "/é.docx": "One.",
        "/a.txt": "Łódź.",
        "/a (2).txt": "Three.",
        "/attachment.csv#2": "Four.",
        "/attachment.csv#3": "Five.",
        "/c.zip/b.txt": "Six.",
        "/attachment.eml": "Seven.",
    }
    logo, warning, old = (r for r in found if not isinstance(r, Document))
    assert logo == Note("passed over", f"{tmp_path}/a.eml/logo.png") and old.kind == "passed over"
    assert warning.kind == "warning" and "old.doc" in warning.about


def test_a_damaged_message_is_read_or_reported(tmp_path):
    rng, content = random.Random(0), bytes(with_attachments())
    assert "cut short" in records(tmp_path / "a.eml", content[:-200])[-1].about
    for _ in range(60):
        at = rng.randrange(200, len(content))
        found = records(tmp_path / "a.eml", content[:at] + rng.randbytes(3) + content[at + 3 :])
        assert found and all(isinstance(r, Document | Note | InputError) for r in found)


def test_an_mbox_is_cut_at_its_separators_only(tmp_path):
    first = bytes(message("From here on\n\n>From there.", cte="7bit"))
    box = SEPARATOR + first + b"\n" + SEPARATOR + bytes(message(identifier="<2@a.test>"))
    for content in box, box.replace(b"\n", b"\r\n"), gzip.compress(box):
        found = [(r.id, r.line, r.text) for r in records(tmp_path / "Inbox", content)]
        assert found == [("1@a.test", 1, "From here on\n\nFrom there."), ("2@a.test", 14, NEW)]


def test_an_mbox_streams_and_goes_on_after_a_message_that_is_too_large(tmp_path, monkeypatch):
    monkeypatch.setattr(mailboxes, "LARGEST_DOCUMENT", 1000)
    large, small = (SEPARATOR + bytes(message(body)) for body in ("a\n" * 1000, NEW))
    (tmp_path / "a.mbox").write_bytes(large + small * 3000)
    found = read_records(file := TextFile(tmp_path / "a.mbox"), None)
    assert "line 1: the message is too large" in str(next(found))
    assert next(found).text == NEW and file.bytes_read < 100_000


def test_a_maildir_is_read_without_its_indexes(tmp_path):
    (tmp_path / "new").mkdir()
    (tmp_path / "dovecot-uidlist").write_text("3 V1 N2")
    (tmp_path / "new" / "1556877720.M1P2.a.pl").write_text(f"From: raj@a.test\n\n{NEW}", "utf-8")
    [file] = find_files([tmp_path])
    assert [document.text for document in read_records(file, None)] == [NEW]
