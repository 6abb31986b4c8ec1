from .building import build_thesaurus as build_thesaurus
from .neighbours import Neighbours as Neighbours
from .thesaurus import Thesaurus as Thesaurus
from .wordnet import WordNet as WordNet
