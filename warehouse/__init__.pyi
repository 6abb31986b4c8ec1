from .files import convert as convert
from .loading import Passage as Passage
from .loading import Shard as Shard
from .loading import load as load
from .loading import stored_digests as stored_digests
from .merging import merge as merge
from .reloading import reload as reload
from .store import Warehouse as Warehouse
