"""Closed classes of words that matter to names and to reference."""


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


PARTICLES = word_set(
    """
    de da das do dos del della delle degli di du des la le van von der den ten ter zu af av al el
    bin binti ibn bint ben ap y e d' &
    """
)
# These say nothing of a person but their sex, so they are part of the mention's node.
COURTESIES = word_set(
    """
    Mr. Mr Mrs. Mrs Ms. Ms Miss Mx. Dr. Dr Prof. Sir Dame Rev. Hon. Madame Mme Mme. Mlle Monsieur
    Herr Frau Señor Señora Signor Signora
    """
)
# Dropped from the front of a person's name.
TITLES = COURTESIES | word_set(
    """
    Professor Reverend President Senator Governor General Colonel Captain Major Lieutenant Admiral
    Sergeant Brigadier Commander Judge Justice Bishop Cardinal Father Rabbi Chancellor Minister
    Prime Vice Mayor Secretary Gen. Col. Capt. Lt. Sgt. Sen. Gov. Rep. née
    """
)
HONOURS = word_set(
    "OBE CBE MBE KBE DBE GBE FRS FRSE FRSL FBA QC KC MP PC CH OM KG KCB GCB CB DSO MC VC"
)

MALE, FEMALE, NEUTER, PLURAL, SPEAKER = "m", "f", "it", "they", "I"
PRONOUNS = {
    **dict.fromkeys(word_set("he him his himself"), MALE),
    **dict.fromkeys(word_set("she her hers herself"), FEMALE),
    **dict.fromkeys(word_set("it its itself"), NEUTER),
    **dict.fromkeys(word_set("they them their theirs themselves"), PLURAL),
    **dict.fromkeys(word_set("i me my myself we us our ourselves you your yourself"), SPEAKER),
}
_FEMALE_NOUNS = word_set(
    """
    mother wife daughter sister aunt niece grandmother granddaughter widow queen princess empress
    duchess countess baroness lady dame mrs mrs. ms ms. miss actress woman girl mistress archduchess
    infanta goddess stepmother stepdaughter girlfriend née madame mme mme. mlle frau señora signora
    bride fiancée nun heroine businesswoman chairwoman spokeswoman congresswoman waitress hostess
    heiress abbess soprano contralto mum mom ballerina noblewoman marchioness viscountess
    """
)
_MALE_NOUNS = word_set(
    """
    father husband son brother uncle nephew grandfather grandson king prince emperor duke count
    earl baron lord sir mr mr. man boy archduke sultan tsar pope god stepfather stepson boyfriend
    jr. sr. monsieur herr señor signor widower fiancé monk businessman spokesman congressman
    gentleman nobleman dad guy marquess viscount baronet
    """
)
SEX_OF_NOUN = dict.fromkeys(_FEMALE_NOUNS, FEMALE) | dict.fromkeys(_MALE_NOUNS, MALE)
KIN = word_set(
    """
    father mother husband wife son daughter brother sister uncle aunt nephew niece cousin
    grandfather grandmother grandson granddaughter child parent widow stepfather stepmother
    """
)
DASHES = frozenset(("-", "--", "---", "–", "—", "−", "‒"))
QUOTES = frozenset(('"', "“", "”", "``", "''", "'", "‘", "’"))
