"""How a run of a DOCX looks, by its styles and its direct formatting."""

from typing import Any

from acquisition.corpus.formatting.prose import Height, Look
from acquisition.corpus.formatting.trees import attribute, integer, name_of

_TOGGLES = "strike", "dstrike", "vanish"
_HEIGHTS: dict[str, Height] = {"superscript": "raised", "subscript": "lowered"}
_LEAST_LIFT = 5  # half points; less only nudges a line
_LONGEST_CHAIN = 100
Settings = dict[str, Any]


class WordStyles:
    def __init__(self, root: Any) -> None:
        self._styles = {attribute(style, "styleId"): style for style in root.iter("{*}style")}
        self._defaults = _settings(root.find("{*}docDefaults/{*}rPrDefault/{*}rPr"))
        self._resolved: dict[str, Settings] = {"": {}}
        usual = (
            identifier
            for identifier, style in self._styles.items()
            if attribute(style, "type") == "paragraph"
            and attribute(style, "default") in ("1", "true", "on")
        )
        self.usual = next(usual, "")

    def name(self, identifier: str) -> str:
        """In lower case. Built-in styles have English names, whatever the language of their ids."""
        style = self._styles.get(identifier)
        stated = "" if style is None else attribute(style.find("{*}name"), "val")
        return (stated or identifier).lower()

    def look(self, properties: Any, paragraph_style: str, table_style: str) -> Look:
        direct = _settings(properties)
        styles = [self._style(s) for s in (table_style, paragraph_style, direct.get("rStyle", ""))]
        settings = dict(self._defaults)
        for style in styles:
            settings |= style
        for toggle in "strike", "vanish":  # set by two styles, these cancel out
            is_odd = sum(style.get(toggle, False) for style in styles) % 2 == 1
            settings[toggle] = is_odd or self._defaults.get(toggle, False)
        settings |= direct
        is_lifted = integer(settings.get("position", "")) >= _LEAST_LIFT
        return Look(
            struck=settings["strike"] or settings.get("dstrike", False),
            hidden=settings["vanish"],
            deleted="del" in direct or "moveFrom" in direct,
            height=_HEIGHTS.get(settings.get("vertAlign", ""), "raised" if is_lifted else "level"),
            font=settings.get("rFonts", ""),
        )

    def _style(self, identifier: str) -> Settings:
        if identifier not in self._resolved:
            settings: Settings = {}
            style = self._styles.get(identifier)
            for _ in range(_LONGEST_CHAIN):
                if style is None:
                    break
                settings = _settings(style.find("{*}rPr")) | settings
                style = self._styles.get(attribute(style.find("{*}basedOn"), "val") or "\0")
            self._resolved[identifier] = settings
        return self._resolved[identifier]


def _settings(properties: Any) -> Settings:
    settings: Settings = {}
    for child in () if properties is None else properties:
        name = name_of(child)
        if name in _TOGGLES:
            settings[name] = attribute(child, "val") not in ("0", "false", "off")
        elif name in ("vertAlign", "position", "rStyle", "del", "moveFrom"):
            settings[name] = attribute(child, "val")
        elif font := attribute(child, "asciiTheme") or attribute(child, "ascii"):
            settings[name] = font
    return settings
