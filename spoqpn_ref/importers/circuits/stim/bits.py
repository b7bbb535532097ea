"""Which measurement results need a bit, and for how long.

Branches merge only when their bits agree, so a result that nothing reads gets no bit, and any other is cleared
as soon as it has been read for the last time. One that the attacker learns has a bit of its own, for good.
"""

import heapq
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
        self._results = 0
        self._held: dict[int, int] = {}  # result: the number of its bit
        self._free: list[int] = []
        self._expiring: dict[int, list[int]] = {}
        self.bits: list[str] = []

    def append(self) -> str | None:
        """Adds a result, and returns its bit if anything reads it."""
        result = self._results
        self._results += 1
        if f"rec{result}" in self._view:
            return f"rec{result}"
        if result not in self._last_reader:
            return None
        if not self._free:
            self._free.append(len(self.bits))
            self.bits.append(f"m{len(self.bits)}")
        self._held[result] = heapq.heappop(self._free)
        self._expiring.setdefault(self._last_reader[result], []).append(result)
        return self.bits[self._held[result]]

    def look_back(self, offset: int) -> str:
        """The bit of `rec[offset]`."""
        result = self._results + offset
        return self.bits[self._held[result]] if result in self._held else f"rec{result}"

    def release(self, position: int) -> list[str]:
        """Frees and returns the bits that nothing reads after this instruction."""
        numbers = [self._held.pop(result) for result in self._expiring.pop(position, [])]
        for number in numbers:
            heapq.heappush(self._free, number)
        return [self.bits[number] for number in numbers]
