from .building import build_thesaurus as build_thesaurus
from .export import as_graph as as_graph
from .export import as_word2vec as as_word2vec
from .neighbours import Neighbours as Neighbours
from .terms import key_terms as key_terms
from .thesaurus import Thesaurus as Thesaurus
from .wordnet import WordNet as WordNet
