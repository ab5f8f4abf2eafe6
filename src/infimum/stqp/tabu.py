"""Iterated local search for cliques: our extension, not part of the StQP paper.

A clique grows when it can, and otherwise swaps one vertex. Two phases alternate. The first is a
tabu search, perturbed now and then by forcing a random vertex in. The second restarts at the end
of each plateau, and avoids vertices that were often in a clique; that finds cliques hidden among
vertices of low degree.

For each vertex we count the members that it is not adjacent to. The counts are stored bit by bit
across machine words, so that one instruction updates 64 of them.
"""

from typing import Any

import numpy as np
from numba.cpython.unsafe import numbers
from numpy.typing import NDArray

from infimum.arrays import Ints
from infimum.jit import kernel
from infimum.problems.graph import Graph

PHASE_STEPS = 100_000
TENURE, SPREAD = 4, 8  # a vertex that leaves is tabu for so many steps, plus a random number
TENURES = 64
KICK = 300  # steps between perturbations
PENALISED_SHARE = 0.75  # that the decay of the penalties aims at
_trailing_zeros: Any = numbers.trailing_zeros
ONE, NONE, ALL = np.uint64(1), np.uint64(0), ~np.uint64(0)
Words = NDArray[np.uint64]
# Rows of the bit sets. MANY marks counts above 1; row COUNTS + p holds bit p of every count.
EVERYONE, BEST, FRESH, CANDIDATES, ANCHOR, CLIQUE, MANY, COUNTS = range(8)
NOW, DELAY, ROUNDS = range(3)  # the penalties' clock, the rounds per tick, and those since one


class TabuSearch:
    def __init__(self, graph: Graph, seed: int) -> None:
        n = graph.order
        conflicts = np.zeros((n + 1, -(-n // 64) * 64), dtype=bool)  # the last row is empty
        conflicts[:n, :n] = ~graph.adjacency
        np.fill_diagonal(conflicts[:n], False)
        self._conflicts = np.packbits(conflicts, axis=1, bitorder="little").view("<u8")
        self._rng = np.random.default_rng([seed, 2])
        self._expiry = np.zeros(n, dtype=np.int64)  # a penalty is its expiry less the time
        self._pace = np.array([0, 2, 0])

    def phase(self, clique: Ints, penalised: bool, steps: int, enough: int) -> tuple[Ints, Ints]:
        """Search from a clique; return the largest one seen, and the one to go on from."""
        state = np.uint64(self._rng.integers(1, 2**63))
        expiry = self._expiry if penalised else self._expiry[:0]
        return _search(self._conflicts, clique, expiry, self._pace, state, steps, enough)


@kernel
def _shuffled(state: np.uint64) -> np.uint64:
    """A xorshift generator's next state."""
    state ^= state << np.uint64(13)
    state ^= state >> np.uint64(7)
    return state ^ (state << np.uint64(17))


@kernel
def _below(state: np.uint64, count: int) -> int:
    return (np.int64(state >> np.uint64(33)) * count) >> 31  # type: ignore[return-value]


@kernel
def _first(word: int, bits: np.uint64) -> int:
    """The vertex of the lowest bit."""
    return 64 * word + np.int64(_trailing_zeros(bits))  # type: ignore[return-value]


@kernel
def _bit(vertex: int) -> np.uint64:
    return ONE << np.uint64(vertex & 63)


@kernel
def _members(sets: Words, row: int, out: Ints) -> int:
    count = 0
    for w in range(sets.shape[1]):
        bits = sets[row, w]
        while bits:
            out[count] = _first(w, bits)
            bits &= bits - ONE
            count += 1
    return count


@kernel
def _conflicting_member(conflicts: Words, sets: Words, vertex: int) -> int:
    for w in range(sets.shape[1]):
        clash = conflicts[vertex, w] & sets[CLIQUE, w]
        if clash:
            return _first(w, clash)
    return len(conflicts) - 1


@kernel
def _mark_candidates(sets: Words, may_swap: bool) -> bool:
    """The fresh vertices without a conflict, and then True; or else those with exactly one."""
    growth = NONE
    for w in range(sets.shape[1]):
        growth |= sets[FRESH, w] & ~(sets[MANY, w] | sets[COUNTS, w])
    flip, allowed = ALL if growth else NONE, ALL if growth or may_swap else NONE
    for w in range(sets.shape[1]):
        sets[CANDIDATES, w] = allowed & sets[FRESH, w] & ~sets[MANY, w] & (sets[COUNTS, w] ^ flip)
    return bool(growth)


@kernel
def _least_penalised(vertices: Ints, count: int, expiry: Ints, now: int) -> int:
    """Move them to the front, and return their number."""
    kept, least = 0, np.iinfo(np.int64).max
    for k in range(count):
        penalty = max(expiry[vertices[k]], now)
        if penalty < least:
            kept, least = 0, penalty
        vertices[kept] = vertices[k]
        kept += penalty == least
    return kept


@kernel
def _penalise(members: Ints, count: int, expiry: Ints, pace: Ints) -> None:
    for k in range(count):
        expiry[members[k]] = max(expiry[members[k]], pace[NOW]) + 1
    pace[ROUNDS] += 1
    if pace[ROUNDS] >= pace[DELAY]:
        pace[ROUNDS] = penalised = 0
        pace[NOW] += 1
        for v in range(len(expiry)):
            penalised += expiry[v] > pace[NOW]
        too_few = penalised < PENALISED_SHARE * len(expiry)
        pace[DELAY] = pace[DELAY] + 1 if too_few else max(1, pace[DELAY] - 1)


@kernel
def _recount(conflicts: Words, sets: Words, enters: int, leaves: int, largest: int) -> None:
    """Add one row of conflicts to the counts and take another off, carrying from bit to bit."""
    for w in range(sets.shape[1]):
        gained, lost, old = conflicts[enters, w], conflicts[leaves, w], sets[COUNTS, w]
        carry, borrow, many, plane = gained & ~lost & old, lost & ~gained & ~old, NONE, 1
        sets[COUNTS, w] = old ^ gained ^ lost
        while largest >> plane:
            old = sets[COUNTS + plane, w]
            sets[COUNTS + plane, w] = old ^ (carry | borrow)
            many |= sets[COUNTS + plane, w]
            carry &= old
            borrow &= ~old
            plane += 1
        sets[MANY, w] = many


@kernel
def _search(
    conflicts: Words,
    start: Ints,
    expiry: Ints,
    pace: Ints,
    state: np.uint64,
    steps: int,
    enough: int,
) -> tuple[Ints, Ints]:
    nobody, words = len(conflicts) - 1, conflicts.shape[1]
    sets, listed = np.zeros((COUNTS + 16, words), dtype=np.uint64), np.empty(nobody, dtype=np.int64)
    for v in range(nobody):
        sets[EVERYONE, v >> 6] |= _bit(v)
        sets[FRESH, v >> 6] |= _bit(v)
    size = best_size = overlap = last = 0
    forced, queued = nobody, len(start)

    release = np.full(TENURES, nobody)  # the vertex whose tabu ends at each coming step
    for step in range(steps + len(start)):
        enters = leaves = nobody
        freed, release[step % TENURES] = release[step % TENURES], nobody
        if freed < nobody and not sets[CLIQUE, freed >> 6] & _bit(freed):
            sets[FRESH, freed >> 6] |= _bit(freed)
        state = _shuffled(state)
        if queued:
            queued -= 1
            enters = start[queued]
        elif forced < nobody:  # evict its conflicts one by one, then let it in
            leaves = _conflicting_member(conflicts, sets, forced)
            if leaves == nobody:
                enters, forced = forced, nobody
        else:
            grows = _mark_candidates(sets, overlap > 0 if len(expiry) else step % KICK > 0)
            count = _members(sets, CANDIDATES, listed)
            if count:
                if len(expiry):
                    count = _least_penalised(listed, count, expiry, pace[NOW])
                enters = listed[_below(state, count)]
                leaves = nobody if grows else _conflicting_member(conflicts, sets, enters)
            else:
                if len(expiry):  # penalise the members, and keep only the newest
                    _penalise(listed, _members(sets, CLIQUE, listed), expiry, pace)
                    sets[CLIQUE : COUNTS + 16].fill(NONE)
                    size, enters = 0, last
                else:
                    forced = _below(state, nobody)
                    if sets[CLIQUE, forced >> 6] & _bit(forced):
                        forced = nobody
                for w in range(words):
                    sets[FRESH, w] = sets[EVERYONE, w] & ~sets[CLIQUE, w]

        if leaves < nobody:
            sets[CLIQUE, leaves >> 6] ^= _bit(leaves)
            size -= 1
            if not len(expiry):
                slot = step + TENURE + _below(_shuffled(state), SPREAD)
                while release[slot % TENURES] < nobody:
                    slot += 1
                release[slot % TENURES] = leaves
            if sets[ANCHOR, leaves >> 6] & _bit(leaves):
                overlap -= 1
        if enters < nobody:
            sets[CLIQUE, enters >> 6] |= _bit(enters)
            sets[FRESH, enters >> 6] &= ~_bit(enters)
            size, last = size + 1, enters
        _recount(conflicts, sets, enters, leaves, size + 1)
        if leaves == nobody:  # a plateau ends when none of the clique that began it is left
            overlap = size
            for w in range(words):
                sets[ANCHOR, w] = sets[CLIQUE, w]
                sets[BEST, w] = sets[CLIQUE if size > best_size else BEST, w]
            best_size = max(best_size, size)
            if size >= enough:
                break
    best = listed[: _members(sets, BEST, listed)].copy()
    return best, listed[: _members(sets, CLIQUE, listed)]
