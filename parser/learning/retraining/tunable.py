"""A model's whole tagger, from words to logits and from errors back to every weight."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from parser.kernels.arrays import Floats, Ints
from parser.learning.fitting.draft import Draft
from parser.learning.fitting.examples import CATEGORY, GOVERNOR, HEAD, NAME, TAG, UNARY
from parser.learning.retraining.backpropagation import Backward, Tape
from parser.tagger import features
from parser.tagger.embedding import LEARNED_TABLES, Embedder

Logits = dict[int, Floats]  # by the column of labels that they predict; [sentence, word, class]
_IMPOSSIBLE = -1e4


class TunableTagger:
    """A draft's tagger, with the gradients of its weights.

    `tables` has the word, affix and shape vectors, of which a step changes only a few rows.
    """

    def __init__(self, draft: Draft) -> None:
        self._draft, embeddings = draft, draft.embeddings
        self.tape = Tape(
            {name: np.array(w, np.float32, order="C") for name, w in draft.weights.items()}
        )
        self.tables = {name: embeddings[name].astype(np.float32) for name in LEARNED_TABLES}
        self.row_gradients: dict[str, list[tuple[Ints, Floats]]] = {
            name: [] for name in LEARNED_TABLES
        }
        self._vocabulary = {word: number for number, word in enumerate(Embedder(embeddings).words)}
        self._features: dict[str, Ints] = {}

    def as_draft(self) -> Draft:
        tables = {name: table.astype(np.float16) for name, table in self.tables.items()}
        embeddings = self._draft.embeddings | tables
        return replace(self._draft, embeddings=embeddings, weights=self.tape.weights)

    def forward(
        self, sentences: Sequence[Sequence[str]], dropout: float, rng: np.random.Generator
    ) -> tuple[Logits, Callable[[Logits], None]]:
        """Logits for sentences of one length, and a function from errors to the gradients."""
        tape, (states, to_tables) = self.tape, self._embed(sentences, dropout, rng)
        steps: list[Backward] = []

        def through(output: Floats, backward: Backward) -> Floats:
            steps.append(backward)
            return output

        def dropped(states: Floats) -> Floats:
            """One mask for the whole sentence (Gal and Ghahramani)."""
            mask = ((rng.random(states.shape[1:]) >= dropout) / (1 - dropout)).astype(np.float32)
            return through(states * mask, lambda errors: errors * mask)

        states = dropped(through(*tape.bilstm("layers.0", dropped(states))))
        if "middle.bias" in tape.weights:
            states = through(*tape.clipped("middle", states, -1, 1))
        logits, to_states = self._outputs(dropped(through(*tape.bilstm("layers.1", states))))

        def backward(errors: Logits) -> None:
            gradient = to_states({column: e.swapaxes(0, 1) for column, e in errors.items()})
            for step in reversed(steps):
                gradient = step(gradient)
            to_tables(gradient)

        return {
            column: column_logits.swapaxes(0, 1) for column, column_logits in logits.items()
        }, backward

    def _embed(
        self, sentences: Sequence[Sequence[str]], dropout: float, rng: np.random.Generator
    ) -> tuple[Floats, Callable[[Floats], None]]:
        words = [word for column in zip(*sentences, strict=True) for word in column]
        new = list(set(words).difference(self._features))
        self._features.update(zip(new, features.word_features(new, self._vocabulary), strict=True))
        rows, tables = np.array([self._features[word] for word in words]), self.tables
        word, chance = rows[:, features.WORD], rng.random(len(rows))
        # As in training: the rarer the word, the more often the tagger must do without it.
        learned = (
            word * (word < len(tables["learned"])) * (chance >= dropout * (0.2 + word / 20_000))
        )
        word = word * (chance >= dropout * 0.15 * (word > 500))
        affixes, shapes = rows[:, features.AFFIXES], rows[:, features.SHAPE]
        fixed = self._draft.embeddings
        parts = (
            fixed["pretrained"][word] * fixed["pretrained_scale"],
            tables["learned"][learned] + tables["affixes"][affixes].sum(axis=1),
            tables["shapes"][shapes],
        )

        def backward(errors: Floats) -> None:
            cuts = np.cumsum([part.shape[1] for part in parts[:2]])
            _, of_spelling, of_shape = np.split(errors.reshape(len(rows), -1), cuts, axis=1)
            is_known = learned != features.UNKNOWN_WORD
            self.row_gradients["learned"].append((learned[is_known], of_spelling[is_known]))
            self.row_gradients["affixes"] += [(affix_rows, of_spelling) for affix_rows in affixes.T]
            self.row_gradients["shapes"].append((shapes, of_shape))

        vectors = np.concatenate(parts, axis=1, dtype=np.float32)
        return vectors.reshape(-1, len(sentences), vectors.shape[1]), backward

    def _outputs(self, states: Floats) -> tuple[Logits, Callable[[Logits], Floats]]:
        tape, weights = self.tape, self.tape.weights
        projected, to_states = tape.clipped("projection", states, 0, np.inf)
        hidden, ends = np.split(projected, [weights["labels.weight"].shape[1]], axis=-1)
        labels, to_hidden = tape.linear("labels", hidden)
        parts = np.split(labels, np.cumsum(self._draft.outputs)[:-1], axis=-1)
        logits = dict(zip((CATEGORY, UNARY, TAG), parts, strict=True))
        attachments, to_ends = tape.pairs("", ends, 0)
        is_earlier = np.tri(len(states), k=-1, dtype=bool)[:, None]
        logits[HEAD] = np.where(is_earlier, attachments, _IMPOSSIBLE)
        if "names.bias" in weights:
            logits[NAME], from_names = tape.linear("names", np.concatenate((states, hidden), -1))
        if "governors.distance" in weights:
            heads, from_heads = tape.clipped("governors.projection", states, 0, np.inf)
            farthest = len(weights["governors.distance"]) // 2
            logits[GOVERNOR], to_heads = tape.pairs("governors.", heads, -farthest)

        def backward(errors: Logits) -> Floats:
            of_hidden = to_hidden(np.concatenate([errors[c] for c in (CATEGORY, UNARY, TAG)], -1))
            of_states = np.zeros_like(states)
            if NAME in logits:
                through_states, through_hidden = np.split(
                    from_names(errors[NAME]), [states.shape[2]], -1
                )
                of_states, of_hidden = through_states, of_hidden + through_hidden
            if GOVERNOR in logits:
                of_states = of_states + from_heads(to_heads(errors[GOVERNOR]))
            of_ends = to_ends(errors[HEAD] * is_earlier)
            return of_states + to_states(np.concatenate((of_hidden, of_ends), -1))

        return logits, backward
