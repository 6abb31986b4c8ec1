"""A binary heap of chart items, cheapest first."""

from parser.kernels import kernel
from parser.kernels.arrays import Ints

# An entry is one integer, the cost in its high bits and the item in its low ones. So ties go to
# the older item, and the order is the same on every machine. Entry 0 holds the heap's size.
_ITEM_BITS = 24
_COST_STEPS = 1 << 20
MOST_ITEMS = 1 << _ITEM_BITS


@kernel(inline="always")
def push(heap: Ints, cost: float, item: int) -> None:
    entry = (int(cost * _COST_STEPS) << _ITEM_BITS) | item
    heap[0] += 1
    at = heap[0]
    while at > 1 and heap[at >> 1] > entry:
        heap[at] = heap[at >> 1]
        at >>= 1
    heap[at] = entry


@kernel(inline="always")
def pop(heap: Ints) -> int:
    first, last = heap[1], heap[heap[0]]
    heap[0] -= 1
    at = 1
    while 2 * at <= heap[0]:
        child = 2 * at
        if child < heap[0] and heap[child + 1] < heap[child]:
            child += 1
        if heap[child] >= last:
            break
        heap[at] = heap[child]
        at = child
    heap[at] = last
    return int(first & (MOST_ITEMS - 1))
