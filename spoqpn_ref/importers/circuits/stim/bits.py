"""Which measurement results need a bit, and for how long.

Branches merge only when their bits agree, so a result that nothing reads gets no bit, and any other is cleared
as soon as it has been read for the last time. One that the attacker learns has a bit of its own, for good.
"""

import heapq
from collections import defaultdict
from collections.abc import Collection, Sequence

import stim

from ....errors import InputError
from ....language.wording import count


class Record:
    """The measurement record, followed instruction by instruction."""

    def __init__(self, instructions: Sequence[stim.CircuitInstruction], view: Collection[str]) -> None:
        self._view = view
        self._last_reader: dict[int, int] = {}  # of a result, as the position of the instruction
        results = 0
        for position, instruction in enumerate(instructions):
            for target in instruction.targets_copy():
                if target.is_measurement_record_target:
                    if not -results <= target.value < 0:
                        raise InputError(
                            f"{instruction.name} reads rec[{target.value}], "
                            f"which is not among the {count(results, 'result')} before it"
                        )
                    self._last_reader[results + target.value] = position
            results += instruction.num_measurements
        self._bit_of: list[str] = []  # each result so far
        self._free: list[int] = []  # a heap of the numbers of cleared bits
        self._expiring: dict[int, list[int]] = defaultdict(list)  # the numbers to clear after each position
        self.bits: list[str] = []

    def append(self) -> str:
        """Adds a result, and returns its bit; the empty name if nothing reads it."""
        result = len(self._bit_of)
        bit = f"rec{result}" if f"rec{result}" in self._view else ""
        if not bit and result in self._last_reader:
            if not self._free:
                self._free.append(len(self.bits))
                self.bits.append(f"m{len(self.bits)}")
            number = heapq.heappop(self._free)
            self._expiring[self._last_reader[result]].append(number)
            bit = self.bits[number]
        self._bit_of.append(bit)
        return bit

    def look_back(self, offset: int) -> str:
        """The bit of `rec[offset]`."""
        return self._bit_of[offset]

    def release(self, position: int) -> list[str]:
        """Frees and returns the bits that nothing reads after this instruction."""
        for number in self._expiring[position]:
            heapq.heappush(self._free, number)
        return [self.bits[number] for number in self._expiring[position]]
