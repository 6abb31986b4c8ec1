"""`acquire serve`."""

import sys
import webbrowser
from contextlib import suppress
from typing import Annotated

from typer import Option

from acquisition.cli.options import DEFAULT_DB, Db, Model
from acquisition.cli.output import say


def serve(
    port: Annotated[int, Option(metavar="N", min=0, max=65535, help="0 picks a free one.")] = 8765,
    browser: Annotated[bool, Option(help="Open the page, when run from a terminal.")] = True,
    db: Db = DEFAULT_DB,
    model: Model = None,
) -> None:
    """Explore the warehouse in a browser, on this machine only."""
    from acquisition.explorer.server import Explorer

    with Explorer(db, port, model) as explorer, suppress(KeyboardInterrupt):
        say(f"Serving {db} at {explorer.url} (Ctrl-C stops it)")
        if browser and sys.stderr.isatty():
            webbrowser.open(explorer.url)
        explorer.serve_forever()
