"""Stabilizer groups in canonical form. A group of less than full rank is a mixed state."""

from collections.abc import Iterable

from .pauli import MINUS, PHASE, X_BITS, Pauli, anticommute, multiply

# Generators in reduced row echelon form, ascending. The pivot of each is its highest bit.
Group = tuple[Pauli, ...]


def canonical(generators: Iterable[Pauli]) -> Group:
    """The canonical form of the group that these commuting Paulis generate."""
    echelon, _ = _eliminate(generators, ~PHASE)
    pivots = 0
    for top in sorted(echelon):
        row = echelon[top]
        while lower := row & pivots:
            row = multiply(row, echelon[lower.bit_length()])
        echelon[top] = row
        pivots |= 1 << top - 1
    return tuple(sorted(echelon.values()))


def trace_out(group: Group, columns: int) -> Group:
    """The state without these qubits; equally, with them maximally mixed."""
    if not columns:
        return group
    dropped, kept = _eliminate(group, columns)
    return canonical(kept) if dropped else group


def _eliminate(rows: Iterable[Pauli], columns: int) -> tuple[dict[int, Pauli], list[Pauli]]:
    """Gaussian elimination on some columns: the rows by their pivots, and those left with nothing there."""
    echelon: dict[int, Pauli] = {}
    cleared = []
    for row in rows:
        while (top := (row & columns).bit_length()) in echelon:
            row = multiply(row, echelon[top])
        if top:
            echelon[top] = row
        else:
            cleared.append(row)
    return echelon, cleared


def remainder(pauli: Pauli, group: Group) -> Pauli:
    """What is left after multiplying the pivots away: 0 for a member of the group, MINUS for a member's negative."""
    for row in group:
        if pauli >> row.bit_length() - 1 & 1:
            pauli = multiply(pauli, row)
    return pauli


def conjugate(group: Group, error: Pauli) -> Group:
    """The state after a Pauli error. Only signs change, so it stays canonical."""
    if not error:
        return group
    crossing = (error & X_BITS) << 1 | error >> 1 & X_BITS
    return tuple([row ^ MINUS if (row & crossing).bit_count() & 1 else row for row in group])


def dephase(group: Group, pauli: Pauli) -> Group:
    """The even mixture of the state with and without a Pauli error."""
    odd = [anticommute(row, pauli) for row in group]
    return canonical(_kernel(group, odd)) if any(odd) else group


def measure(group: Group, pauli: Pauli) -> list[tuple[int, Group]]:
    """The possible outcomes, one certain or two equally likely, with the state after each."""
    rest = remainder(pauli, group)
    if rest <= PHASE:
        return [(int(rest == MINUS), group)]
    kept = _kernel(group, [anticommute(row, pauli) for row in group])
    return [(0, canonical([*kept, pauli])), (1, canonical([*kept, pauli ^ MINUS]))]


def _kernel(rows: Iterable[Pauli], odd: list[bool]) -> list[Pauli]:
    """Generators of the subgroup of products with an even number of the `odd` rows."""
    first = None
    kept = []
    for row, is_odd in zip(rows, odd, strict=True):
        if not is_odd:
            kept.append(row)
        elif first is None:
            first = row
        else:
            kept.append(multiply(row, first))
    return kept


def overlap(a: Group, b: Group) -> list[Pauli]:
    """Generators of the members of `a` that `b` holds with either sign."""
    echelon = {row.bit_length(): (row, 0) for row in b}  # a sum of rows of both groups, and the share of `a` in it
    found = []
    for row in a:
        total = share = row
        while (top := total.bit_length()) in echelon:
            other_total, other_share = echelon[top]
            total, share = total ^ other_total, multiply(share, other_share)
        if total > PHASE:
            echelon[top] = total, share
        else:
            found.append(share)
    return found


def intersection(groups: Iterable[Group]) -> Group:
    """The stabilizers that all of the states have, signs included."""
    common, *others = groups
    for group in others:
        if not common:
            break
        shared = overlap(common, group)
        common = canonical(_kernel(shared, [remainder(row, group) == MINUS for row in shared]))
    return common


def by_frame(groups: Iterable[Group]) -> dict[Group, list[Group]]:
    """Sorts states by their generators without signs. Noise makes many states of few frames."""
    frames: dict[Group, list[Group]] = {}
    for group in groups:
        frames.setdefault(tuple([row & ~MINUS for row in group]), []).append(group)
    return frames
