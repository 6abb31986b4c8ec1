"""The CPU time that an ingest's main process spends on each token, which limits its workers."""

import bz2
import html
import json
import re
import tempfile
import time
from pathlib import Path

import acquisition
from benchmarks.common import arguments, print_table
from parser import TextFile

_PAGES_PER_STREAM, _COPIES_OF_THE_DUMP = 100, 3  # a smaller file would be read whole
_FILES = 8  # a lone small file would be read by the main process


def multistream_dump(dump: Path, path: Path) -> Path:
    """Real pages, under new titles and ids in each copy."""
    text = bz2.decompress(dump.read_bytes()).decode()
    pages = [
        page.replace("</title>", f" {n}</title>", 1).replace("<id>", f"<id>{n}00", 1)
        for n in range(1, _COPIES_OF_THE_DUMP + 1)
        for page in re.findall("<page>.*?</page>\n", text, re.DOTALL)
    ]
    groups = (
        "".join(pages[n : n + _PAGES_PER_STREAM]) for n in range(0, len(pages), _PAGES_PER_STREAM)
    )
    streams = text[: text.index("<page>")], *groups, "</mediawiki>\n"
    path.write_bytes(b"".join(bz2.compress(stream.encode()) for stream in streams))
    return path


def record_files(shard: Path, folder: Path) -> Path:
    folder.mkdir()
    lines = [line.rstrip("\n") + "\n" for line in TextFile(shard).lines()]
    for number in range(_FILES):
        (folder / f"{number}.jsonl").write_text("".join(lines[number::_FILES]), encoding="utf-8")
    return folder


def web_pages(shard: Path, folder: Path) -> Path:
    folder.mkdir()
    for number, record in enumerate(map(json.loads, TextFile(shard).lines())):
        body = "".join(f"<p>{html.escape(line)}</p>\n" for line in record["text"].splitlines())
        head = f"<head><title>{html.escape(record['title'])}</title></head>"
        page = f"<!DOCTYPE html><html>{head}<body><article>{body}</article></body></html>"
        (folder / f"{number}.html").write_text(page, encoding="utf-8")
    return folder


def main() -> None:
    data = arguments(__doc__).parse_args().data
    shard, dump = data / "corpus/wiki-people-07.jsonl.xz", next(data.glob("formats/*articles*.bz2"))
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        inputs = {
            "JSON Lines": record_files(shard, work / "records"),
            "A multistream dump of wikitext": multistream_dump(dump, work / "dump.xml.bz2"),
            "HTML files": web_pages(shard, work / "pages"),
        }
        # Imports are paid once, however large the input.
        acquisition.ingest(data / "formats/wikiextractor-wiki_00.gz", work / "0.duckdb", workers=2)

        def row(name: str) -> tuple[str, ...]:
            started = time.process_time()
            tokens = acquisition.ingest(inputs[name], work / f"{name}.duckdb", workers=2).tokens
            return name, f"{tokens:,}", f"{1e6 * (time.process_time() - started) / tokens:.2f}"

        print_table(("Input", "Tokens", "µs a token"), map(row, inputs))


if __name__ == "__main__":
    main()
