from .files import convert as convert
from .loading import Passage as Passage
from .loading import Shard as Shard
from .loading import load as load
from .loading import stored_digests as stored_digests
from .store import Warehouse as Warehouse
