"""The small network's weights as an int8 ONNX graph.

ONNX Runtime's quantised LSTM scales its state by the range of the whole batch, so a sentence's
scores would depend on its neighbours. Each direction therefore gets two extra units, wired to
reach the largest and the smallest value that any unit can have at each step.
"""

from typing import Any, NamedTuple

import numpy as np
from onnx import TensorProto, helper, numpy_helper

from parser.kernels.arrays import Floats, Ints
from parser.tagger.scores import Scores

# Head words repeat much of the evidence of first words, so they count for less.
GOVERNOR_WEIGHT = 0.6
_RUNTIME = "com.microsoft"
# PyTorch has input, forget, cell, output; ONNX has input, output, forget, cell.
_GATES = (0, 3, 1, 2)
_SATURATED = 30.0
_LARGEST_WEIGHT = 63  # with 7 bits, AVX2's 16-bit sums cannot overflow


class Bottleneck(NamedTuple):
    """A narrow linear layer between the two LSTM layers."""

    matrix: Floats  # [state, unit]; its outputs lie between -1 and 1
    bias: Floats
    weights: dict[str, Floats]  # those of the second LSTM layer that change with it


class _States(NamedTuple):
    value: str
    rows: Ints  # where each of PyTorch's units lies among the graph's, which include extra ones
    width: int

    def padded(self, matrix: Floats) -> Floats:
        """A matrix [PyTorch's unit, output], with zero rows for the graph's extra units."""
        whole = np.zeros((self.width, *matrix.shape[1:]), np.float32)
        whole[self.rows] = matrix
        return whole


def build_encoder(weights: dict[str, Floats]) -> bytes:
    """A graph that gives the second LSTM's inputs and its states, as [sentence, word, unit]."""
    graph = _Graph(weights)
    for name, states in zip(("lower", "upper"), graph.encoder(weights, None), strict=True):
        gathered = graph.node("Gather", states.value, states.rows, axis=2)
        graph.node("Transpose", gathered, perm=[1, 0, 2], output=name)
    return graph.serialised(["lower", "upper"])


def build_graph(
    weights: dict[str, Floats],
    outputs: list[int],
    largest_hidden: float,
    bottleneck: Bottleneck | None = None,
) -> bytes:
    """The whole tagger. `outputs` are the sizes of the category, unary and tag layers."""
    graph = _Graph(weights)
    _, upper = graph.encoder(weights, bottleneck)
    states = graph.node("Transpose", graph.quantised(upper.value, 1 / 127, 128), perm=[1, 0, 2])
    if "levels.bias" in weights:
        layer = upper.padded(weights["levels.weight"].T), weights["levels.bias"]
        graph.node("Identity", graph.linear(states, 1 / 127, 128, *layer), output="levels")

    projection = upper.padded(weights["projection.weight"].T)
    arc, labels = len(weights["bilinear.bias"]), weights["labels.weight"].T
    cuts = [len(labels), len(labels) + arc]
    layers = zip(
        np.split(projection, cuts, 1), np.split(weights["projection.bias"], cuts), strict=True
    )
    hidden, dependents, heads = (
        graph.node("Relu", graph.linear(states, 1 / 127, 128, *layer)) for layer in layers
    )
    scale, cuts = largest_hidden / 255, np.cumsum(outputs)[:-1].tolist()
    hidden = graph.quantised(hidden, scale, 0)
    for name, matrix, bias in zip(
        ("category", "unary", "tag"),
        np.split(labels, cuts, 1),
        np.split(weights["labels.bias"], cuts),
        strict=True,
    ):
        graph.node("Identity", graph.linear(hidden, scale, 0, matrix, bias), output=name)
    if "names.bias" in weights:
        of_states, of_hidden = np.split(weights["names.weight"].T, [len(upper.rows)])
        bias = weights["names.bias"]
        first = graph.linear(states, 1 / 127, 128, upper.padded(of_states), bias)
        graph.node(
            "Add", first, graph.linear(hidden, scale, 0, of_hidden, 0 * bias), output="names"
        )

    graph.pairs(dependents, heads, weights, 0, "attachment")
    if "governors.distance" in weights:
        governor_weights = {
            name.removeprefix("governors."): array
            for name, array in weights.items()
            if "governors." in name
        }
        matrices = np.split(upper.padded(governor_weights["projection.weight"].T), 2, 1)
        layers = zip(matrices, np.split(governor_weights["projection.bias"], 2), strict=True)
        dependents, heads = (
            graph.node("Relu", graph.linear(states, 1 / 127, 128, *layer)) for layer in layers
        )
        weighed = {
            name: np.float32(GOVERNOR_WEIGHT) * array for name, array in governor_weights.items()
        }
        graph.pairs(
            dependents, heads, weighed, -(len(governor_weights["distance"]) // 2), "governor"
        )
    return graph.serialised([name for name in Scores._fields if name in graph.outputs])


def _quantised_columns(matrix: Floats) -> tuple[Any, Floats, Any]:
    scale = (np.abs(matrix).max(axis=-2) / _LARGEST_WEIGHT).clip(1e-8).astype(np.float32)
    steps = np.round(matrix / scale[..., None, :]).astype(np.int8)
    return steps, scale, np.zeros(scale.shape, np.int8)


class _Graph:
    def __init__(self, weights: dict[str, Floats]) -> None:
        self._width = weights["layers.0.weight_ih_l0"].shape[1]
        self.outputs: set[str] = set()
        self._nodes: list[Any] = []
        self._constants: list[Any] = []

    def node(self, operator: str, *inputs: Any, output: str = "", **attributes: Any) -> str:
        """Adds an operation, and returns the name of its value.

        An input is a value's name, or an array to be stored in the graph.
        """
        names = [value if isinstance(value, str) else self._constant(value) for value in inputs]
        output = output or f"value{len(self._nodes)}"
        self.outputs.add(output)
        self._nodes.append(helper.make_node(operator, names, [output], **attributes))
        return output

    def _constant(self, value: Any) -> str:
        name = f"constant{len(self._constants)}"
        self._constants.append(numpy_helper.from_array(np.asarray(value), name))
        return name

    def quantised(self, value: str, scale: float, zero: int) -> str:
        return self.node("QuantizeLinear", value, np.float32(scale), np.uint8(zero))

    def linear(self, value: str, scale: float, zero: int, matrix: Floats, bias: Floats) -> str:
        steps, scales, zeros = _quantised_columns(matrix)
        inputs = (
            value,
            steps,
            np.float32(scale),
            scales,
            np.uint8(zero),
            zeros,
            bias.astype(np.float32),
        )
        return self.node("MatMulIntegerToFloat", *inputs, domain=_RUNTIME)

    def encoder(
        self, weights: dict[str, Floats], bottleneck: Bottleneck | None
    ) -> tuple[_States, _States]:
        inputs = _States("x", np.arange(self._width), self._width + 2)
        lower = self.lstm(inputs, weights, "layers.0")
        if "middle.bias" in weights:
            lower = self.narrowed(lower, weights["middle.weight"].T, weights["middle.bias"])
        if bottleneck:
            lower = self.narrowed(lower, bottleneck.matrix, bottleneck.bias)
            weights = weights | bottleneck.weights
        return lower, self.lstm(lower, weights, "layers.1")

    def narrowed(self, states: _States, matrix: Floats, bias: Floats) -> _States:
        padded = np.pad(states.padded(matrix), ((0, 0), (0, 2)))
        pinning = np.append(bias, [-1, 1]).astype(np.float32)  # these pin the range
        steps = self.quantised(states.value, 1 / 127, 128)
        narrow = self.linear(steps, 1 / 127, 128, padded, pinning)
        clipped = self.node("Clip", narrow, np.float32(-1), np.float32(1))
        return _States(clipped, np.arange(len(bias)), len(pinning))

    def lstm(self, inputs: _States, weights: dict[str, Floats], name: str) -> _States:
        value, rows, width = inputs
        units = weights[f"{name}.weight_hh_l0"].shape[1]
        incoming = np.zeros((2, width, 4, units + 2), np.float32)
        recurrent = np.zeros((2, units + 2, 4, units + 2), np.float32)
        biases = np.zeros((2, 2, 4, units + 2), np.float32)
        for direction, suffix in enumerate(("l0", "l0_reverse")):
            by_gate = {
                part: weights[f"{name}.{part}_{suffix}"].T.reshape(-1, 4, units)[:, _GATES]
                for part in ("weight_ih", "weight_hh", "bias_ih", "bias_hh")
            }
            incoming[direction, rows, :, :units] = by_gate["weight_ih"]
            recurrent[direction, :units, :, :units] = by_gate["weight_hh"]
            biases[direction, 0, :, :units] = by_gate["bias_ih"] + by_gate["bias_hh"]
        biases[:, 0, :, units:] = _SATURATED
        biases[:, 0, 3, -1] = -_SATURATED
        first = _quantised_columns(incoming.reshape(2, width, -1))
        second = _quantised_columns(recurrent.reshape(2, units + 2, -1))
        arguments = (
            value,
            first[0],
            second[0],
            biases.reshape(2, -1),
            *[""] * 4,
            *first[1:],
            *second[1:],
        )
        states = self.node(
            "DynamicQuantizeLSTM",
            *arguments,
            domain=_RUNTIME,
            direction="bidirectional",
            hidden_size=units + 2,
        )
        states = self.node("Transpose", states, perm=[0, 2, 1, 3])
        kept = np.concatenate((np.arange(units), units + 2 + np.arange(units)))
        return _States(self.node("Reshape", states, np.array([0, 0, -1])), kept, 2 * units + 4)

    def pairs(
        self, dependents: str, heads: str, weights: dict[str, Floats], lowest: int, output: str
    ) -> None:
        """A score for each pair of words. `lowest` is the distance that has the first bias."""
        wanted = self.node("MatMul", dependents, weights["bilinear.weight"].T)
        wanted = self.node("Add", wanted, weights["bilinear.bias"])
        pairs = self.node("MatMul", wanted, self.node("Transpose", heads, perm=[0, 2, 1]))
        self.node("Add", pairs, self._distance_bias(weights["distance"], lowest), output=output)

    def _distance_bias(self, biases: Floats, lowest: int) -> str:
        length = self.node("Gather", self.node("Shape", "x"), np.int64(0))
        positions = self.node("Range", np.int64(0), length, np.int64(1))
        distances = self.node("Sub", self.node("Unsqueeze", positions, np.array([1])), positions)
        distances = self.node("Sub", distances, np.int64(lowest))
        clipped = self.node("Clip", distances, np.int64(0), np.int64(len(biases) - 1))
        return self.node("Gather", biases, clipped)

    def serialised(self, names: list[str]) -> bytes:
        declare = helper.make_tensor_value_info
        inputs = [declare("x", TensorProto.FLOAT, ["word", "sentence", self._width + 2])]
        outputs = [declare(name, TensorProto.FLOAT, None) for name in names]
        graph = helper.make_graph(self._nodes, "tagger", inputs, outputs, self._constants)
        operators = [helper.make_opsetid("", 17), helper.make_opsetid(_RUNTIME, 1)]
        model = helper.make_model(graph, opset_imports=operators, ir_version=8)
        return bytes(model.SerializeToString())
