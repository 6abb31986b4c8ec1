import math

import numpy as np
import pytest

from acquisition.english.countries import countries_of, is_country
from acquisition.facts.learning.fitting import fit_weights
from acquisition.facts.learning.near_words import with_near_words
from acquisition.facts.weighing import Match, weigh
from acquisition.matching.catalogue import BUILTIN, builtin_name, signatures
from acquisition.matching.containment import implied_by_containment
from acquisition.matching.index import as_matrix


def test_demonyms_give_countries():
    assert list(countries_of("Polish")) == ["Poland"]
    assert is_country("Poland") and not is_country("Leeds") and not countries_of("Buddhist")


def match(relation, subject, value, confidence, document=0, sentence=0):
    return Match(relation, subject, value, confidence, "X Y", document, sentence, None, None, False)


def test_containment_passes_on_only_what_is_credible():
    matches = [
        match("location", "Leeds", "Yorkshire", 0.9),
        match("country", "Yorkshire", "England", 0.8),
        match("location", "Otley", "Leeds", 0.55),
    ]
    [implied] = implied_by_containment(matches)
    assert implied[:4] == ("country", "Leeds", "England", pytest.approx(0.72))


def test_another_document_adds_more_than_a_repeat_and_weak_matches_add_nothing():
    def confidence(*others):
        matches = [match("employer", "Ida Roy", "Acme", *row) for row in [(0.6, 0, 0), *others]]
        [claim] = weigh(matches, signatures()["employer"])
        return claim.confidence

    assert confidence((0.6, 1, 1)) > confidence((0.6, 0, 1)) > confidence() == pytest.approx(0.6)
    assert confidence(*((0.2, n, n) for n in range(1, 30))) == confidence()


def test_a_near_word_gets_a_share_unless_it_has_evidence_of_its_own():
    class Thesaurus:
        table = {"verb cross": {"span": 0.5, "follow": 0.5}}  # noqa: RUF012

        def similarity(self, word, other, pos):
            return self.table[f"{pos} {word}"][other]

    weights = with_near_words({"on it cross ": 2.0}, ["cross"], ["follow"], Thesaurus())
    assert set(weights) == {"on it cross ", "on it span "} and 0 < weights["on it span "] < 2


def test_rows_of_no_worth_teach_nothing():
    matrix = as_matrix(np.array([1, 1, 2, 2, 1, 1, 1]), np.arange(8), 3)
    labels, worth = np.array([1, 1, 0, 0, 0, 0, 0], bool), np.array([1, 1, 1, 1, 0, 0, 0.0])
    _, one, other = fit_weights(matrix, labels, worth, 10.0)
    assert one > 0 and math.isclose(one, -other, abs_tol=1e-3)


def test_every_relation_is_known_by_its_wikidata_id():
    assert [builtin_name(f"wdt:{row.wikidata}") for row in BUILTIN.values()] == list(BUILTIN)
    assert builtin_name("P0") is None
