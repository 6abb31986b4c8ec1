"""Closed classes of words that matter to names and to reference."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


PARTICLES = _words(
    """
    de da das do dos del della delle degli di du des la le van von der den ten ter zu af av al el
    bin ibn bint ben ap y e d' &
    """
)
SUFFIXES = _words("Jr. Jr Sr. Sr Inc. Inc Ltd. Ltd")
HONOURS = _words(
    "OBE CBE MBE KBE DBE GBE FRS FRSE FRSL FBA QC KC MP PC CH OM KG KCB GCB CB DSO MC VC"
)

# Dropped from the front of a person's name.
TITLES = _words(
    """
    Mr. Mr Mrs. Mrs Ms. Ms Miss Dr. Dr Prof. Professor Sir Dame Rev. Reverend President Senator
    Governor General Colonel Captain Major Lieutenant Admiral Sergeant Brigadier Commander Judge
    Bishop Cardinal Father Rabbi Chancellor Minister Prime Vice Hon.
    """
)
RANKS = _words(
    """
    King Queen Prince Princess Emperor Empress Duke Duchess Earl Count Countess Baron Baroness Lord
    Lady Pope Saint Sultan Tsar Archduke Archduchess Marquess Viscount Infanta Grand
    """
)
# Names that go on with "of": "University of Toronto".
TAKES_OF = RANKS | _words(
    """
    University College Institute Academy School Bank Republic Kingdom Empire State States Duchy
    Church Museum Society Council League Order Department Ministry Isle Gulf Sea Bay Strait Straits
    Battle Treaty House Party Union Federation District Bridge Association Principality Commonwealth
    """
)

MALE = _words("he him his himself")
FEMALE = _words("she her herself")
NEUTER = _words("it its")
FEMALE_NOUNS = _words(
    """
    mother wife daughter sister aunt niece grandmother granddaughter widow queen princess empress
    duchess countess baroness lady dame mrs mrs. ms. miss actress woman girl mistress archduchess
    infanta goddess stepmother girlfriend née
    """
)
MALE_NOUNS = _words(
    """
    father husband son brother uncle nephew grandfather grandson king prince emperor duke count
    earl baron lord sir mr mr. man boy archduke sultan tsar pope god stepfather boyfriend jr. sr.
    """
)
KIN = _words(
    """
    father mother husband wife son daughter brother sister uncle aunt nephew niece cousin
    grandfather grandmother grandson granddaughter child parent widow stepfather stepmother
    """
)
