from .reranker import Choice as Choice
from .reranker import Reranker as Reranker
