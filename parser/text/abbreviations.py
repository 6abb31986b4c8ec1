"""Abbreviations that keep their full stop, in lower case and without it."""

MONTHS = frozenset("jan feb mar apr jun jul aug sep sept oct nov dec".split())

# These lead into a name or a number, so a sentence does not end with one.
LEADING = frozenset(
    """
    mr mrs ms messrs mme mlle drs prof rev revd hon ste mt capt lt sgt maj cmdr adm brig gov pres
    msgr mgr det insp supt cllr amb cpl pvt pte cdr lieut atty asst assoc secy treas fr rt vs cf
    e.g i.e viz approx fl née pp vol vols figs eq eqs transl
    """.split()
)

# These mostly lead too, but also end sentences as streets, units and words.
MOSTLY_LEADING = frozenset("st dr gen col sen rep v c ca b d r m fig op lit div".split())

# These are also ordinary words, and are abbreviations only before a number.
BEFORE_NUMBER = frozenset("no nos art ch sec p para paras ref refs chap pt pg".split())

OTHER = frozenset(
    """
    etc inc ltd co corp bros jr sr esq al ft ave blvd rd dept univ assn est ed eds ph.d oz lb lbs
    sq calif fla conn tenn tel ext
    """.split()
)

# The parts of citations of laws, cases and journals. Many are words or names as well.
CITING = frozenset(
    """
    acad admin ala am amend ann app ariz ark art biol bankr bull bus cal chem cir civ clin colo
    com comm comp cong const crim ct cts del dist doc econ educ evid exec fam fed fin ga govt ill
    ind ins int intl jud kan ky la lab legis mass md med mich minn miss mo mont nat natl neb nev
    okla ord ore pa pen phys proc prop psychol pub reg regs res sci serv sess soc stat subd sup
    super supp tex transp unif va veh vt wash welf wis wyo
    """.split()
)

ABBREVIATIONS = MONTHS | LEADING | MOSTLY_LEADING | OTHER
