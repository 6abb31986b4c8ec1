"""Runs a page's operators as pdfminer does, but within limits, and noting what is damaged."""

from collections.abc import Sequence
from typing import Any

from pdfminer.pdfinterp import PDFContentParser, PDFPageInterpreter
from pdfminer.pdftypes import PDFStream, dict_value, num_value, resolve1
from pdfminer.psexceptions import PSEOF
from pdfminer.psparser import PSKeyword, keyword_name, literal_name

from acquisition.corpus.pdf.expansion import MOST_ON_A_PAGE, Meter, MeteredStream
from acquisition.corpus.pdf.glyphs import Canvas

_SPELLED = str.maketrans({"*": "_a", '"': "_w", "'": "_q"})  # in the names of pdfminer's methods
_SEGMENTS = frozenset(["l", "c", "v", "y", "re", "sh"])
_OTHER_PATH_OPERATORS = frozenset("m h S s f F f* B B* b b* n W W*".split())
_FORM_COST = 500  # drawing even an empty form takes as long as reading this many bytes
_STRAY_OPERATORS = 5  # a few are a producer's quirk


class _Operands(PDFContentParser):
    def __init__(self, content: bytes, meter: Meter) -> None:
        self._meter, self.held = meter, 0
        super().__init__([PDFStream({}, content)])

    def nexttoken(self) -> Any:
        self.held += 1
        self._meter.limit(self.held, MOST_ON_A_PAGE, "operands in a row")
        return super().nexttoken()


class Interpreter(PDFPageInterpreter):
    device: Canvas
    _inherited: Any = None  # a form starts with the font and colour of what draws it

    def execute(self, streams: Sequence[object]) -> None:
        meter, contents = self.device.meter, list[bytes]()
        for stream in map(resolve1, streams):
            if not isinstance(stream, MeteredStream):
                meter.faults += 1
            elif stream.objid not in self.parent_stream_ids:
                self.stream_ids.add(stream.objid or 0)
                contents.append(stream.content())
        self._run(_Operands(b"\n".join([*contents, b""]), meter))

    def _run(self, parser: _Operands) -> None:
        operands, strays, is_in_text = list[Any](), 0, False
        while True:
            try:
                item = parser.nextobject()[1]
            except PSEOF:
                break
            if not isinstance(item, PSKeyword):
                operands.append(item)
                continue
            name = keyword_name(item)
            if name in _SEGMENTS:
                self.device.strokes += 1
            elif name not in _OTHER_PATH_OPERATORS:
                operator = getattr(self, f"do_{name.translate(_SPELLED)}", None)
                if operator is None:
                    strays += 1
                elif name.lower() in ("sc", "scn"):  # these take their operands themselves
                    self.argstack = operands
                    operator()
                elif (extra := len(operands) - operator.__code__.co_argcount + 1) >= 0:
                    operator(*operands[extra:])
                is_in_text = name == "BT" or (is_in_text and name != "ET")
            operands, parser.held = [], 0
        if is_in_text or strays > (_STRAY_OPERATORS if self.device.glyphs else 0):
            self.device.meter.faults += 1

    def get_current_state(self) -> Any:
        self.device.meter.limit(len(self.gstack), MOST_ON_A_PAGE // 10, "saved states on a page")
        return super().get_current_state(), self.device.opacity

    def set_current_state(self, state: Any) -> None:
        super().set_current_state(state[0])
        self.device.opacity = state[1]

    def do_gs(self, name: Any) -> None:
        states = dict_value(dict_value(self.resources).get("ExtGState"))
        opacity = dict_value(states.get(literal_name(name))).get("ca")
        if opacity is not None:
            self.device.opacity = num_value(opacity)

    def do__w(self, aw: Any, ac: Any, s: Any) -> None:
        self.do_T_a()  # which pdfminer forgets
        super().do__w(aw, ac, s)

    def do_TJ(self, seq: Any) -> None:
        self.device.meter.faults += self.textstate.font is None
        super().do_TJ(seq)

    def do_Do(self, xobjid_arg: Any) -> None:
        drawn = resolve1(self.xobjmap.get(literal_name(xobjid_arg)))
        if not isinstance(drawn, MeteredStream):
            self.device.meter.faults += 1
            return
        if literal_name(drawn.get("Subtype")) == "Form":
            if drawn.data and not any(name in drawn.data for name in (b"BT", b"Do", b"BI")):
                self.device.strokes += len(drawn.data) // 20  # a logo need not be drawn again
                return
            self.device.meter.spend(_FORM_COST)
        self.do_q()
        super().do_Do(xobjid_arg)
        self.do_Q()

    def subinterp(self) -> PDFPageInterpreter:
        form = super().subinterp()
        assert isinstance(form, Interpreter)
        form._inherited = self.textstate.copy(), self.graphicstate.copy()
        return form

    def init_state(self, ctm: Any) -> None:
        super().init_state(ctm)
        if self._inherited:
            self.textstate, self.graphicstate = self._inherited
