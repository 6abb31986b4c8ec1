"""How long a search takes: in a process that has its parser loaded, and as a whole command."""

import argparse
import time
from itertools import islice

import acquisition
from acquisition.searching.matches import rows_for, search_pattern
from benchmarks.common import ACQUIRE, measure, print_table
from warehouse import Warehouse

_PAGE = 50
_EXAMPLES = (
    "{who:Steve Jobs} founded {what:Apple}",
    "{who:Bell} invented|patented {what:the telephone}",
    "{who:John Smith} was born in {where:Paris} in {when:1950}",
    "{what:smoking} ~causes {effect:cancer}",
    "{who:pandas} eat bamboo",
    "{who:dogs} have {what:tails}",
)


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("db", help="a warehouse; it is read first, if it has not been")
    db = cli.parse_args().db
    acquisition.search(_EXAMPLES[0], db, limit=1)

    def row(example: str) -> tuple[object, ...]:
        started = time.monotonic()
        pattern = search_pattern(example, db)
        with Warehouse(db) as warehouse:
            list(islice(rows_for(warehouse, pattern, count=False, negated=False)[1], _PAGE))
            paged = time.monotonic()
            total = sum(
                counted[-1]
                for counted in rows_for(warehouse, pattern, count=True, negated=False)[1]
            )
        seconds = paged - started, time.monotonic() - paged
        whole = measure([*ACQUIRE, "search", example, "--db", db, "--limit", _PAGE]).seconds
        return (
            f"`{example}`".replace("|", "\\|"),
            f"{total:,}",
            *(f"{s:.2f}" for s in (*seconds, whole)),
        )

    columns = "Example", "Matches", "First page", "`--count`", "First page, whole command"
    print_table(columns, map(row, _EXAMPLES))


if __name__ == "__main__":
    main()
