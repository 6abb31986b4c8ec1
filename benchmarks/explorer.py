"""How long the explorer takes to answer, over HTTP, on a warehouse with a thesaurus and facts."""

import argparse
import json
import threading
import time
from typing import Any
from urllib.request import ProxyHandler, Request, build_opener

from acquisition.explorer.server import Explorer
from benchmarks.common import print_table

SENTENCE = "The firm which IBM bought in 1995 makes and sells software for banks and insurers."
QUESTIONS: list[tuple[str, dict[str, str]]] = [
    ("summary", {}),
    ("parse", {"text": SENTENCE}),
    *(("word", {"word": word, "pos": ""}) for word in ("city", "make", "large")),
    ("examples", {"word": "city", "collocate": "large"}),
    ("examples", {"word": "have", "collocate": "it"}),
    ("examples", {"word": "oboe", "collocate": "play"}),
    ("facts", {"relation": "", "search": "", "least": "", "page": "0"}),
    ("facts", {"relation": "birthdate", "search": "john", "least": "0.5", "page": "0"}),
    ("evidence", {"fact": "1"}),
    ("sql", {"query": "SELECT dependent, count(*) FROM relations WHERE head = 'eat' GROUP BY 1"}),
]


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("db")
    server, opener = Explorer(cli.parse_args().db, 0), build_opener(ProxyHandler({}))
    threading.Thread(target=server.serve_forever, daemon=True).start()

    def row(asked: tuple[str, dict[str, str]]) -> tuple[Any, ...]:
        question, request = asked
        headers, started = {"Content-Type": "application/json"}, time.monotonic()
        opener.open(
            Request(f"{server.url}api/{question}", json.dumps(request).encode(), headers)
        ).read()
        return question, " ".join(request.values())[:30], f"{time.monotonic() - started:.2f}"

    print_table(("Question", "About", "Seconds"), map(row, QUESTIONS))


if __name__ == "__main__":
    main()
