import pytest

import parser
from tests.trees import TREES, conllu_of

pytest.importorskip("torch")


@pytest.fixture
def treebank(tmp_path):
    (tmp_path / "tiny.conllu").write_text(conllu_of(TREES.values()))
    return tmp_path / "tiny.conllu"


def test_a_model_learns_its_treebank(acquire, treebank, tmp_path):
    (tmp_path / "vectors.txt").write_text("the 0.1 0.2 0.3\ncat 0.5 -0.2 0.1\n")
    (tmp_path / "names.iob").write_text("Paris B-town\nis O\na O\ncity O\n\nAnn B-PER\nsang O\n")
    options = "--names", "names.iob", "--epochs", 25, "--vectors", "vectors.txt", "--workers", 1
    assert acquire("train", treebank, "--output", "model", *options).status == 0
    rows = acquire("evaluate", treebank, "--model", "model", "--format", "jsonl").records
    assert {row["measure"]: row["percent"] for row in rows}["supertag accuracy"] > 90
    [parse] = parser.Parser(tmp_path / "model").parse("Paris is a city")
    assert parse.entities == (parser.NameSpan(0, 1, "town"),)
    assert "already a model" in acquire("train", treebank, "--output", "model").err


def test_an_interrupted_run_resumes_to_the_same_model(treebank, tmp_path, monkeypatch):
    monkeypatch.setattr("parser.learning.training.optimization._SECONDS_BETWEEN_CHECKPOINTS", 0)
    messages, resumed = [], []

    def interrupt(message):
        messages.append(message)
        if len(messages) == 5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        parser.train([treebank], tmp_path / "a", epochs=1, threads=1, report=interrupt)
    parser.train([treebank], tmp_path / "a", epochs=1, threads=1, report=resumed.append)
    parser.train([treebank], tmp_path / "b", epochs=1, threads=1)
    assert not set(messages) & set(resumed)
    assert (tmp_path / "a/tagger.onnx").read_bytes() == (tmp_path / "b/tagger.onnx").read_bytes()


def test_a_teacher_parses_a_corpus_for_the_student(treebank, tmp_path):
    transformers = pytest.importorskip("transformers")
    pieces = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", "the", "cat", "a", "is"]
    sizes = {
        "hidden_size": 16,
        "num_hidden_layers": 1,
        "num_attention_heads": 2,
        "intermediate_size": 16,
    }
    config = transformers.BertConfig(vocab_size=len(pieces), **sizes)
    transformers.BertModel(config).save_pretrained(tmp_path / "bert")
    (tmp_path / "bert/vocab.txt").write_text("\n".join(pieces))
    messages = []
    options = {"teacher": tmp_path / "bert", "corpus": ["There is a cat. Paris is a city."]}
    parser.train(
        [treebank], tmp_path / "model", epochs=1, threads=1, report=messages.append, **options
    )
    stages = list(dict.fromkeys(message.partition(":")[0] for message in messages[1:]))
    assert stages == ["teacher", "corpus", "student"]
    assert next(parser.Parser(tmp_path / "model").parse("A cat")).words == ["A", "cat"]
