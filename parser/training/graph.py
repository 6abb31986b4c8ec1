"""The small network's weights as an int8 ONNX graph.

ONNX Runtime's quantised LSTM scales its state by the range of the whole batch, so a sentence's
scores would depend on its neighbours. Each direction therefore gets two extra units, wired to
reach the largest and the smallest value that any unit can have at each step.
"""

from typing import Any, NamedTuple

import numpy as np
from onnx import TensorProto, helper, numpy_helper

from parser.arrays import Floats
from parser.tagger.scores import Scores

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


def build_encoder(weights: dict[str, Floats]) -> bytes:
    """A graph that gives the states of each layer, as [sentence, word, unit]."""
    graph = _Graph(weights)
    for name, states in zip(("lower", "upper"), graph.encoder(weights, None), strict=True):
        own = graph.node("Gather", states, graph.state_rows, axis=2)
        graph.node("Transpose", own, perm=[1, 0, 2], output=name)
    return graph.serialised(["lower", "upper"])


def build_graph(
    weights: dict[str, Floats],
    outputs: list[int],
    largest_hidden: float,
    bottleneck: Bottleneck | None = None,
) -> bytes:
    """`outputs` are the sizes of the category, unary and tag layers."""
    graph = _Graph(weights)
    _, states = graph.encoder(weights, bottleneck)
    states = graph.node("Transpose", graph.quantised(states, 1 / 127, 128), perm=[1, 0, 2])
    if has_levels := "levels.bias" in weights:
        layer = graph.over_states(weights["levels.weight"].T), weights["levels.bias"]
        graph.node("Identity", graph.linear(states, 1 / 127, 128, *layer), output="levels")

    projection = graph.over_states(weights["projection.weight"].T)
    arc, labels = len(weights["bilinear.bias"]), weights["labels.weight"].T
    cuts = [len(labels), len(labels) + arc]
    layers = zip(
        np.split(projection, cuts, 1), np.split(weights["projection.bias"], cuts), strict=True
    )
    hidden, dependents, heads = (
        graph.node("Relu", graph.linear(states, 1 / 127, 128, *layer)) for layer in layers
    )
    scale, ends = largest_hidden / 255, np.cumsum(outputs)[:-1]
    hidden = graph.quantised(hidden, scale, 0)
    for name, matrix, bias in zip(
        ("category", "unary", "tag"),
        np.split(labels, ends, 1),
        np.split(weights["labels.bias"], ends),
        strict=True,
    ):
        graph.node("Identity", graph.linear(hidden, scale, 0, matrix, bias), output=name)

    dependents = graph.node("MatMul", dependents, weights["bilinear.weight"].T)
    dependents = graph.node("Add", dependents, weights["bilinear.bias"])
    pairs = graph.node("MatMul", dependents, graph.node("Transpose", heads, perm=[0, 2, 1]))
    graph.node("Add", pairs, graph.distance_bias(weights["distance"]), output="attachment")
    return graph.serialised([name for name in Scores._fields if has_levels or name != "levels"])


def _quantised_columns(matrix: Floats) -> tuple[Any, Floats, Any]:
    scale = (np.abs(matrix).max(axis=-2) / _LARGEST_WEIGHT).clip(1e-8).astype(np.float32)
    steps = np.round(matrix / scale[..., None, :]).astype(np.int8)
    return steps, scale, np.zeros(scale.shape, np.int8)


class _Graph:
    def __init__(self, weights: dict[str, Floats]) -> None:
        units = weights["layers.0.weight_hh_l0"].shape[1]
        self._width = weights["layers.0.weight_ih_l0"].shape[1]
        # Where each of PyTorch's states lies among the graph's, which include the extra ones.
        self.state_rows = np.concatenate((np.arange(units), units + 2 + np.arange(units)))
        self._nodes: list[Any] = []
        self._constants: list[Any] = []

    def node(self, operator: str, *inputs: Any, output: str = "", **attributes: Any) -> str:
        """An input is a value's name, or an array to be stored in the graph."""
        names = [value if isinstance(value, str) else self._constant(value) for value in inputs]
        output = output or f"value{len(self._nodes)}"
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

    def over_states(self, matrix: Floats) -> Floats:
        padded = np.zeros((len(self.state_rows) + 4, matrix.shape[1]), np.float32)
        padded[self.state_rows] = matrix
        return padded

    def encoder(self, weights: dict[str, Floats], bottleneck: Bottleneck | None) -> tuple[str, str]:
        lower = self.lstm("x", weights, "layers.0", np.arange(self._width), self._width + 2)
        if bottleneck is None:
            rows = self.state_rows
            return lower, self.lstm(lower, weights, "layers.1", rows, len(rows) + 4)
        units = len(bottleneck.bias)
        matrix = np.pad(self.over_states(bottleneck.matrix), ((0, 0), (0, 2)))
        bias = np.append(bottleneck.bias, [-1, 1]).astype(np.float32)  # these pin the range
        narrow = self.linear(self.quantised(lower, 1 / 127, 128), 1 / 127, 128, matrix, bias)
        narrow = self.node("Clip", narrow, np.float32(-1), np.float32(1))
        changed = weights | bottleneck.weights
        return lower, self.lstm(narrow, changed, "layers.1", np.arange(units), units + 2)

    def lstm(self, value: str, weights: dict[str, Floats], name: str, rows: Any, width: int) -> str:
        units = weights[f"{name}.weight_hh_l0"].shape[1]
        incoming = np.zeros((2, width, 4, units + 2), np.float32)
        recurrent = np.zeros((2, units + 2, 4, units + 2), np.float32)
        biases = np.zeros((2, 2, 4, units + 2), np.float32)
        for direction, suffix in enumerate(("l0", "l0_reverse")):
            own = {
                part: weights[f"{name}.{part}_{suffix}"].T.reshape(-1, 4, units)[:, _GATES]
                for part in ("weight_ih", "weight_hh", "bias_ih", "bias_hh")
            }
            incoming[direction, rows, :, :units] = own["weight_ih"]
            recurrent[direction, :units, :, :units] = own["weight_hh"]
            biases[direction, 0, :, :units] = own["bias_ih"] + own["bias_hh"]
        biases[:, 0, :, units:] = _SATURATED
        biases[:, 0, 3, -1] = -_SATURATED
        first = _quantised_columns(incoming.reshape(2, width, -1))
        second = _quantised_columns(recurrent.reshape(2, units + 2, -1))
        inputs = (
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
            *inputs,
            domain=_RUNTIME,
            direction="bidirectional",
            hidden_size=units + 2,
        )
        states = self.node("Transpose", states, perm=[0, 2, 1, 3])
        return self.node("Reshape", states, np.array([0, 0, -1]))

    def distance_bias(self, biases: Floats) -> str:
        length = self.node("Gather", self.node("Shape", "x"), np.int64(0))
        positions = self.node("Range", np.int64(0), length, np.int64(1))
        distances = self.node("Sub", self.node("Unsqueeze", positions, np.array([1])), positions)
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
