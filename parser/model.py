"""A model folder: its files, its format version, and its checks."""

from __future__ import annotations

import io
import json
import os
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from parser.errors import InputError
from parser.grammar.tables import Grammar

FORMAT_VERSION = 3
SHIPPED_MODEL = Path(__file__).with_name("shipped_model")
MANIFEST, GRAMMAR, GRAPH = "model.json", "grammar.json", "tagger.onnx"
EMBEDDINGS = "embeddings.npz"  # the vocabulary, and the vectors that make the graph's input
WEIGHTS = "weights.npz"  # the graph's layers before quantisation, for further training
PRUNING = "pruning.json.xz"  # not in version 1
_FORMAT = "ccg-acquire model"


@dataclass(frozen=True)
class Model:
    folder: Path
    manifest: dict[str, Any]

    @classmethod
    def open(cls, folder: str | os.PathLike[str] | None = None) -> Model:
        """The model in `folder`, or the shipped one. Its larger files are read on demand."""
        path = SHIPPED_MODEL if folder is None else Path(folder)
        try:
            manifest = json.loads((path / MANIFEST).read_text(encoding="utf-8"))
        except (OSError, ValueError) as error:
            raise InputError(f"{path}: not a model folder (no readable {MANIFEST})") from error
        is_ours = isinstance(manifest, dict) and manifest.get("format") == _FORMAT
        if not is_ours or not isinstance(manifest.get("version"), int):
            raise InputError(f"{path}: not a ccg-acquire model")
        if manifest["version"] > FORMAT_VERSION:
            raise InputError(
                f"{path}: the model has format version {manifest['version']}, and this release "
                f"reads up to {FORMAT_VERSION}; upgrade ccg-acquire"
            )
        if not {"tags", "checksums"} <= manifest.keys():
            raise InputError(f"{path / MANIFEST}: damaged (it lacks `tags` or `checksums`)")
        return cls(path, manifest)

    @property
    def tags(self) -> list[str]:
        return list(self.manifest["tags"])

    @property
    def name_types(self) -> list[str]:
        """The types of name that it has learned. No model before version 3 has any."""
        return list(self.manifest.get("name_types", ()))

    @property
    def identifier(self) -> str:
        """A checksum that differs between any two models whose files differ."""
        return _checksum(json.dumps(self.manifest["checksums"], sort_keys=True).encode())

    @property
    def description(self) -> dict[str, Any]:
        """The tags, and what it was trained on."""
        return {k: v for k, v in self.manifest.items() if k not in ("version", "checksums")}

    def has(self, name: str) -> bool:
        return name in self.manifest["checksums"]

    def read(self, name: str) -> bytes:
        """A file's bytes, checked, since the kernels trust the tables they are given."""
        try:
            data = (self.folder / name).read_bytes()
        except OSError as error:
            raise InputError(f"{self.folder / name}: {error.strerror}") from error
        if _checksum(data) != self.manifest["checksums"].get(name):
            raise InputError(f"{self.folder / name}: damaged (it does not match {MANIFEST})")
        return data

    def grammar(self) -> Grammar:
        return Grammar.from_json(json.loads(self.read(GRAMMAR)))

    def arrays(self, name: str) -> dict[str, Any]:
        with np.load(io.BytesIO(self.read(name)), allow_pickle=False) as arrays:
            return dict(arrays)

    def word_vectors(self, words: Sequence[str]) -> Any:
        """[word, dimension]: the pretrained vectors of words in lower case, and zero for others."""
        tables = self.arrays(EMBEDDINGS)
        rows = {word: n for n, word in enumerate(tables["words"].tobytes().decode().split("\n"))}
        return (
            tables["pretrained"][[rows.get(word, 0) for word in words]] * tables["pretrained_scale"]
        )


def write_model(folder: Path, files: dict[str, bytes], description: dict[str, Any]) -> None:
    """Writes a model's files, the manifest last, so that a folder which opens is whole."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, data in files.items():
        (folder / name).write_bytes(data)
    checksums = {name: _checksum(data) for name, data in files.items()}
    manifest = {"format": _FORMAT, "version": FORMAT_VERSION, **description, "checksums": checksums}
    partial = folder / f"{MANIFEST}.partial"
    partial.write_text(json.dumps(manifest, indent=1) + "\n", encoding="utf-8")
    partial.replace(folder / MANIFEST)


def _checksum(data: bytes) -> str:
    return f"{zlib.crc32(data):08x}"
