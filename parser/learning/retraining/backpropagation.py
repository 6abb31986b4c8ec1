"""The tagger's layers with their gradients, in NumPy, so that retraining needs no PyTorch.

Each method of `Tape` computes a layer, and returns it with a function that takes the loss's
gradient at the output back to the input. Arrays are [word, sentence, unit].
"""

from collections.abc import Callable

import numpy as np

from parser.kernels.arrays import Floats

Backward = Callable[[Floats], Floats]
_DIRECTIONS = ("l0", "l0_reverse")
_CELL_GATE = 2  # in PyTorch's order: input, forget, cell, output


class Tape:
    """Computes layers from `weights`, and sums their `gradients` under the same names."""

    def __init__(self, weights: dict[str, Floats]) -> None:
        self.weights, self.gradients = weights, dict[str, Floats]()

    def _add(self, name: str, gradient: Floats) -> None:
        if name in self.gradients:
            self.gradients[name] += gradient
        else:
            self.gradients[name] = gradient.copy() if gradient.base is not None else gradient

    def linear(self, name: str, inputs: Floats) -> tuple[Floats, Backward]:
        matrix, rows = self.weights[f"{name}.weight"], inputs.reshape(-1, inputs.shape[-1])

        def backward(errors: Floats) -> Floats:
            errors = errors.reshape(len(rows), -1)
            self._add(f"{name}.weight", errors.T @ rows)
            self._add(f"{name}.bias", errors.sum(axis=0))
            return (errors @ matrix).reshape(inputs.shape)

        outputs = rows @ matrix.T + self.weights[f"{name}.bias"]
        return outputs.reshape(*inputs.shape[:-1], -1), backward

    def clipped(
        self, name: str, inputs: Floats, low: float, high: float
    ) -> tuple[Floats, Backward]:
        """A linear layer, then a rectifier or a hard tanh."""
        outputs, backward = self.linear(name, inputs)
        is_inside = (low < outputs) & (outputs < high)
        return outputs.clip(low, high), lambda errors: backward(errors * is_inside)

    def pairs(self, prefix: str, ends: Floats, nearest: int) -> tuple[Floats, Backward]:
        """Biaffine scores, [word, sentence, head], from a dependent's units and then a head's.

        `nearest` is the distance that has the first bias.
        """
        dependents, heads = np.split(ends, 2, axis=-1)
        wanted, to_dependents = self.linear(f"{prefix}bilinear", dependents)
        biases, positions = self.weights[f"{prefix}distance"], np.arange(len(ends))
        distances = (positions[:, None] - positions - nearest).clip(0, len(biases) - 1)

        def backward(errors: Floats) -> Floats:
            by_distance = np.bincount(distances.ravel(), errors.sum(axis=1).ravel(), len(biases))
            self._add(f"{prefix}distance", by_distance.astype(biases.dtype))
            of_wanted = errors.swapaxes(0, 1) @ heads.swapaxes(0, 1)
            of_heads = errors.transpose(1, 2, 0) @ wanted.swapaxes(0, 1)
            both = to_dependents(of_wanted.swapaxes(0, 1)), of_heads.swapaxes(0, 1)
            return np.concatenate(both, axis=-1)

        scores = wanted.swapaxes(0, 1) @ heads.transpose(1, 2, 0) + biases[distances]
        return scores.swapaxes(0, 1), backward

    def bilstm(self, name: str, inputs: Floats) -> tuple[Floats, Backward]:
        ahead, from_ahead = self._lstm(name, _DIRECTIONS[0], inputs)
        behind, from_behind = self._lstm(name, _DIRECTIONS[1], inputs[::-1])

        def backward(errors: Floats) -> Floats:
            first, second = np.split(errors, 2, axis=-1)
            return from_ahead(first) + from_behind(second[::-1])[::-1]

        return np.concatenate((ahead, behind[::-1]), axis=-1), backward

    def _lstm(self, name: str, direction: str, inputs: Floats) -> tuple[Floats, Backward]:
        keys = [f"{name}.{part}_{direction}" for part in ("weight_ih", "weight_hh", "bias_ih")]
        incoming, recurrent, bias = (self.weights[key] for key in keys)
        (n_words, n_sentences, width), units = inputs.shape, recurrent.shape[1]
        rows = inputs.reshape(-1, width)
        flat = rows @ incoming.T + (bias + self.weights[f"{name}.bias_hh_{direction}"])
        gates = flat.reshape(n_words, n_sentences, 4, units)
        states, cells = np.zeros((2, n_words + 1, n_sentences, units), inputs.dtype)
        # A sigmoid is a tanh at half the scale, so one call serves all four gates.
        scale = np.where(np.arange(4) == _CELL_GATE, 1, 0.5).astype(inputs.dtype)[:, None]
        for word, word_gates in enumerate(gates):
            word_gates += (recurrent @ states[word].T).T.reshape(word_gates.shape)
            word_gates[:] = np.tanh(word_gates * scale) * scale + (1 - scale)
            cells[word + 1] = word_gates[:, 1] * cells[word] + word_gates[:, 0] * word_gates[:, 2]
            states[word + 1] = word_gates[:, 3] * np.tanh(cells[word + 1])

        def backward(errors: Floats) -> Floats:
            entering, forgetting, content, leaving = np.moveaxis(gates, 2, 0)
            squashed = np.tanh(cells[1:])
            slopes = gates * (1 - gates)
            slopes[:, :, _CELL_GATE] = 1 - content**2
            for gate, factor in enumerate((content, cells[:-1], entering, squashed)):
                slopes[:, :, gate] *= factor
            to_cell = leaving * (1 - squashed**2)
            of_state, of_cell = np.zeros((2, n_sentences, units), inputs.dtype)
            for word in reversed(range(n_words)):
                of_state += errors[word]
                of_cell += of_state * to_cell[word]
                slopes[word, :, :3] *= of_cell[:, None]
                slopes[word, :, 3] *= of_state
                of_state = slopes[word].reshape(n_sentences, -1) @ recurrent
                of_cell *= forgetting[word]
            of_gates = slopes.reshape(len(rows), -1)
            self._add(keys[0], of_gates.T @ rows)
            self._add(keys[1], of_gates.T @ states[:-1].reshape(len(rows), -1))
            self._add(keys[2], of_gates.sum(axis=0))
            return (of_gates @ incoming).reshape(inputs.shape)

        return states[1:], backward
