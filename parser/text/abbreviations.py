"""Abbreviations that keep their full stop, in lower case and without it."""

MONTHS = frozenset("jan feb mar apr jun jul aug sep sept oct nov dec".split())

# These lead into a name or a number, so a sentence does not end with one.
LEADING = frozenset(
    """
    mr mrs ms messrs mme mlle dr drs prof rev hon st ste mt gen col capt lt sgt maj cmdr adm brig
    gov sen rep pres fr vs v cf e.g i.e viz approx c ca b d fl r née pp vol vols fig figs eq op
    lit transl m div
    """.split()
)

# These are also ordinary words, and are abbreviations only before a number.
BEFORE_NUMBER = frozenset("no nos art ch sec p".split())

OTHER = frozenset(
    """
    etc inc ltd co corp bros jr sr esq al ft ave blvd rd dept univ assn est ed eds ph.d oz lb lbs
    sq calif fla conn tenn tel ext
    """.split()
)

ABBREVIATIONS = MONTHS | LEADING | OTHER
