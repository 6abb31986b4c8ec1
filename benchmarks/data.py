"""Checks a data folder against the manifest, `data.toml` and `data.sha256`."""

import hashlib
import tomllib
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from benchmarks.common import arguments
from parser import InputError, TextFile

MANIFEST, CHECKSUMS = (Path(__file__).with_suffix(suffix) for suffix in (".toml", ".sha256"))


def checksum(path: Path) -> str:
    """Of the content without its compression, whose bytes differ between compressors."""
    with TextFile(path).binary() as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def listed_files() -> dict[str, str]:
    """Each file's checksum, by its path in the folder."""
    return {name: digest for digest, name in map(str.split, CHECKSUMS.read_text().splitlines())}


def description_of(name: str) -> str:
    manifest = tomllib.loads(MANIFEST.read_text(encoding="utf-8"))
    [description] = (
        f"{data_set['source']} ({data_set['licence']}). {manifest['formats'][kind]}."
        for data_set in manifest["sets"]
        for pattern, kind in data_set["files"].items()
        if PurePosixPath("/", name).match(f"/{pattern}")
    )
    return description


def faults(folder: Path, checksums: dict[str, str]) -> Iterator[str]:
    for name, expected in checksums.items():
        try:
            if checksum(folder / name) != expected:
                yield f"{folder / name}: its content differs\n  {description_of(name)}"
        except InputError as error:
            yield f"{error}\n  {description_of(name)}"


def main() -> None:
    checksums = listed_files()
    found = list(faults(arguments(__doc__).parse_args().data, checksums))
    print(*found, f"{len(checksums) - len(found)} of {len(checksums)} files match.", sep="\n")
    raise SystemExit(bool(found))


if __name__ == "__main__":
    main()
