"""The folder in which an unfinished run keeps its work."""

import shutil
from pathlib import Path

from parser.errors import InputError
from parser.model import MANIFEST

CHECKPOINTS = "checkpoints"


def checkpoint_folder(output: Path, call: str) -> Path:
    """The folder for a run's unfinished work, which only the same `call` may resume."""
    folder = output / CHECKPOINTS
    record = folder / "call.json"
    if (output / MANIFEST).exists():
        raise InputError(f"{output}: there is already a model here; name a new folder")
    if folder.exists() and not record.exists():
        raise InputError(f"{folder}: this folder is in the way; name another output folder")
    if record.exists() and record.read_text(encoding="utf-8") != call:
        if any(folder.rglob("*.npz")):
            raise InputError(
                f"{output}: it holds an unfinished run with other data or settings; "
                f"repeat that command, or delete {folder}"
            )
        shutil.rmtree(folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        record.write_text(call, encoding="utf-8")
    except OSError as error:
        raise InputError(f"{output}: {error.strerror}") from error
    return folder
