from dataclasses import replace

import numpy as np
import pytest

from parser import Model, Parser
from parser.learning.fitting.draft import Draft
from parser.learning.fitting.examples import CATEGORY, HEAD, IGNORED
from parser.learning.retraining.fine_tuning import errors_of
from parser.learning.retraining.lessons import Tutor
from parser.learning.retraining.tunable import TunableTagger
from parser.learning.retraining.vocabulary import with_words
from parser.tagger.embedding import LEARNED_TABLES, Embedder

TEXT = [
    "He saw a man with a telescope .".split(),
    "They discussed history , music and art .".split(),
]


@pytest.fixture(scope="module")
def draft():
    return Draft.of(Model.open())


def test_every_gradient_is_pytorchs(draft):
    torch = pytest.importorskip("torch")
    from parser.learning.training import losses, network
    from parser.names.labels import n_labels

    taught = Tutor(Model.open().folder).own_parses(TEXT)
    labels = np.stack([example.labels for example in taught])
    labels[0, 2, CATEGORY], labels[1, 3], labels[0, 4, HEAD] = 7, IGNORED, 0
    batch, tagger = [replace(taught[0], soft=None), taught[1]], TunableTagger(draft)
    logits, backward = tagger.forward(TEXT, 0.0, np.random.default_rng(0))
    backward(errors_of(logits, labels, batch))
    found = dict(tagger.tape.gradients)
    for name, parts in tagger.row_gradients.items():
        found[f"{name}.weight"] = np.zeros_like(tagger.tables[name])
        np.add.at(found[f"{name}.weight"], *map(np.concatenate, zip(*parts, strict=True)))

    tables = draft.embeddings
    arrays = draft.weights | {f"{name}.weight": tables[name] for name in LEARNED_TABLES}
    vocabulary = Embedder(tables).words, tables["pretrained"] * tables["pretrained_scale"]
    shape = network.Sizes.of(arrays), n_labels(len(draft.name_types))
    twin = network.SmallNetwork(draft.grammar, len(draft.tags), *vocabulary, *shape).eval()
    twin.load_state_dict({name: torch.tensor(arrays[name]).float() for name in twin.state_dict()})
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(network, "has_fast_bfloat16", lambda: False)
        losses.loss(twin(TEXT), batch, labels).backward()
    # An LSTM's two biases are only ever added, so one of them is left alone.
    expected = {n: p.grad.numpy() for n, p in twin.named_parameters() if "bias_hh" not in n}
    assert found.keys() == expected.keys()
    for name, gradient in expected.items():
        assert np.allclose(found[name], gradient, atol=2e-3 * abs(gradient).max() + 1e-6), name


def test_the_forest_shares_a_doubtful_attachment_and_a_judge_sets_the_label():
    words = "They visited the centre of the city and the museum .".split()

    def taught(left):
        def judge(_, conjuncts):
            return (conjuncts.words[:, 0] == left) * 1.0

        return Tutor(Model.open().folder).own_parses([words], judge)[0]

    assert [taught(left).labels[7, HEAD] for left in (3, 6)] == [2, 5]
    classes, shares, _ = taught(3).soft
    assert set(classes[7, HEAD, :2]) == {2, 5} and 0.01 < shares[7, HEAD, 1] <= 0.5


def test_new_words_start_as_they_were_seen_or_near_their_neighbours(draft, parser, tmp_path):
    text = [f"The {noun} chased a dog .".split() for noun in ("zorblat", "wuggle", "cat") * 3]
    parses = list(parser.parse_tokenized(text))
    with_words(draft, parses, {}).write(tmp_path, 20.0)
    draft.write(tmp_path / "old", 20.0)
    scores = [
        Parser(folder).parse_to_columns(text).scores for folder in (tmp_path, tmp_path / "old")
    ]
    assert np.array_equal(*scores)

    tables = with_words(draft, parses, {"noun zorblat": ["unicorn", "cat"]}).embeddings
    rows = [Embedder(tables).words.index(word) for word in ("zorblat", "wuggle", "cat")]
    near, alone, cat = tables["pretrained"][rows]
    assert max(rows) < len(tables["learned"]) and (near == cat).all() and not alone.any()
