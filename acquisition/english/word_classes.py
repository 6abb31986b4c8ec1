"""Closed classes of words that matter to names and to reference."""

from acquisition.english.word_lists import word_list, word_table

PARTICLES = word_list("names.particles")
# These say nothing of a person but their sex, so they are part of the mention's node.
COURTESIES = word_list("names.courtesies")
# Dropped from the front of a person's name.
TITLES = COURTESIES | word_list("names.ranks")
STYLES = word_table("names.styles")
HONOURS = word_list("names.honours")

MALE, FEMALE, NEUTER, PLURAL, SPEAKER = "m", "f", "it", "they", "I"
PRONOUNS = word_table("names.pronouns")
_FEMALE_NOUNS = word_list("nouns.female")
_MALE_NOUNS = word_list("nouns.male")
SEX_OF_NOUN = dict.fromkeys(_FEMALE_NOUNS, FEMALE) | dict.fromkeys(_MALE_NOUNS, MALE)
KIN = word_list("nouns.kin")
DASHES = frozenset(("-", "--", "---", "–", "—", "−", "‒"))
QUOTES = frozenset(('"', "“", "”", "``", "''", "'", "‘", "’"))
COPULAS = word_list("verbs.copulas")
SAYING = word_list("stance.saying")
