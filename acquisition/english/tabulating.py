"""Rebuilds the tables of countries and legal forms: python -m acquisition.english.tabulating

It needs the packages rigour, countryinfo and cleanco, whose data they are.
"""

from importlib import import_module

from acquisition.english.core_names import LEGAL_FORMS
from acquisition.english.countries import DEMONYMS
from acquisition.english.names import name_words
from acquisition.english.territories import TABLE
from similarity import WordNet

_UNIONS = "eu", "un"  # which go by their codes
_USUAL_FORMS = set(
    """
    company corporation incorporated limited group holdings inc corp ltd
    co lp ab ag bv kg kk nv oy sa se
    """.split()
)


def _territories() -> list[str]:
    rows = []
    for place in import_module("rigour.territories").get_territories():
        others = [place.full_name] * (place.full_name != place.name)
        others += [place.code.upper()] * (place.code in _UNIONS)
        kind = "union" if place.code in _UNIONS else "country" if place.is_country else "part"
        code = "" if place.is_historical else place.code
        rows.append("\t".join((place.name, kind, code, place.qid or "", "|".join(others))))
    return sorted(set(rows))


def _demonyms() -> list[str]:
    """Those of countries. A dependency's is often its mother country's."""
    territories, rows = import_module("rigour.territories"), []
    for country in import_module("countryinfo").all_countries():
        code = (country.iso(2) or "").lower()
        place = territories.get_territory(code) if code else None
        if place and place.is_country and not place.is_historical and country.demonym():
            rows.append(f"{place.name}||{country.demonym().replace(', ', ',')}")
    return sorted(set(rows))


def _legal_forms() -> list[str]:
    """Words and pairs of letters have other uses, as in "Acme UK", so only the usual are kept."""
    by_country = import_module("cleanco.termdata").terms_by_country
    forms = {"".join(name_words(term)) for terms in by_country.values() for term in terms}
    short = {form for form in forms if form.isascii() and form.isalpha() and 2 < len(form) <= 5}
    words = {form for form in short if WordNet.shipped().classes(form)}
    return sorted(short - words | _USUAL_FORMS)


if __name__ == "__main__":
    TABLE.write_text("\n".join(_territories()) + "\n", encoding="utf-8")
    DEMONYMS.write_text("\n".join(_demonyms()) + "\n", encoding="utf-8")
    LEGAL_FORMS.write_text("\n".join(_legal_forms()) + "\n", encoding="utf-8")
