"""Keeps the released paths of modules that have moved, for `import` and for `python -m`."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import CodeType, ModuleType

_PACKAGES = ("evaluation", "lexicon", "retraining", "training", "treebank")  # now in `learning`
_FITTING = ("checkpoints", "draft", "encoder", "estimators", "examples", "layers", "partial")
MOVED = {
    "parser.analysis": "parser.passes.first_pass",
    "parser.arrays": "parser.kernels.arrays",
    "parser.compiling": "parser.kernels.compiling",
    "parser.forest.reading": "parser.passes.forest_pass",
    "parser.formats.drawing": "parser.drawing.derivations",
    "parser.formats.markup": "parser.drawing.markup",
    "parser.formats.rule_names": "parser.grammar.rule_names",
    "parser.lexicon.evidence": "parser.learning.lexicon.witness",
    "parser.names.iob": "parser.learning.treebank.iob",
    "parser.names.sources": "parser.learning.tables.name_files",
    "parser.retraining.stages": "parser.learning.retraining.steps",
    "parser.training.graph": "parser.learning.fitting.onnx_graph",
    "parser.training.labeller": "parser.learning.tables.ud_labeller",
    "parser.training.lemma_table": "parser.learning.tables.lemmas",
    "parser.training.punkt": "parser.learning.tables.sentence_splitter",
    **{f"parser.training.{name}": f"parser.learning.fitting.{name}" for name in _FITTING},
}


class _Forwarder:
    """A finder and loader for `sys.meta_path`. `packages` have moved with the rest of theirs."""

    def __init__(self, modules: dict[str, str], packages: dict[str, str] | None = None) -> None:
        self._modules, self._packages = modules, packages or {}

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        if name in self._packages or self._new_name(name):
            return ModuleSpec(name, self, is_package=name in self._packages)  # type: ignore[arg-type]
        return None

    def create_module(self, _: ModuleSpec) -> None:
        """None asks for the usual empty module."""

    def exec_module(self, module: ModuleType) -> None:
        if new := self._new_name(module.__name__):
            sys.modules[module.__name__] = import_module(new)

    def get_code(self, name: str) -> CodeType:
        call = f"run_module({self._new_name(name)!r}, run_name='__main__', alter_sys=True)"
        return compile(f"from runpy import run_module; {call}", name, "exec")

    def _new_name(self, name: str) -> str | None:
        package, _, module = name.rpartition(".")
        if name in self._modules or package not in self._packages:
            return self._modules.get(name)
        return new if find_spec(new := f"{self._packages[package]}.{module}") else None


def forward(modules: dict[str, str], packages: dict[str, str] | None = None) -> None:
    """Makes the old names importable, ahead of any files that an upgrade has left behind."""
    sys.meta_path.insert(0, _Forwarder(modules, packages))


forward(MOVED, {f"parser.{name}": f"parser.learning.{name}" for name in _PACKAGES})
