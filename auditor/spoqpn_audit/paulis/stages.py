"""The adjoints of operations, as stages that give the images of a set of words."""

from collections.abc import Callable, Collection, Iterable
from functools import partial
from itertools import groupby

from ..core.bitsets import union
from ..core.budget import borrow, spend
from .frames import Step, pull_frames, support_of
from .linear import ONE, Matrix, Sum, combination, through, unit
from .operators import HALF, product

BYTES_PER_TERM = 250
Signs = Callable[[int], Sum]  # (−1)^f for a condition f, which may depend on a word's tag


class Stage:
    """A linear map that looks only at the part of a word in `support`, and works out each part's image once."""

    def __init__(self, support: int, images: Callable[[list[int]], Matrix]) -> None:
        self.support, self.images = support, images
        self.table: dict[int, Sum | None] = {}

    def terms(self, words: Collection[int]) -> list[tuple[int, int, Sum]]:
        """Each word that is not sent to 0, with what lies outside the support, and the image of the rest."""
        support, size = self.support, self.support.bit_length()
        if new := {word & support for word in words} - self.table.keys():
            spend(len(new), "Pauli words", memory=len(new) * (100 + size // 8))
            images = self.images(sorted(new))
            spend(0, "Pauli words", memory=sum(map(len, images.values())) * (BYTES_PER_TERM + size // 8))
            self.table |= dict.fromkeys(new) | images
        found = [(word, word & ~support, image) for word in words if (image := self.table[word & support])]
        count = sum(len(image) for _, _, image in found)
        borrow(count * (BYTES_PER_TERM + size // 8), "Pauli words")
        spend(5 + (len(words) + count) * (1 + size // 4000), "Pauli words")
        return found

    def forwards(self, words: Collection[int]) -> Matrix:
        """The matrix from the values before the stage to those of these words after it."""
        matrix: Matrix = {}
        for word, outside, image in self.terms(words):
            for inside, entry in image.items():
                matrix.setdefault(outside ^ inside, {})[word] = entry
        return matrix

    def backwards(self, operators: list[Sum]) -> list[Sum]:
        terms = self.terms({word for operator in operators for word in operator})
        matrix = {word: {outside ^ inside: image[inside] for inside in image} for word, outside, image in terms}
        return [through(operator, matrix) for operator in operators]


def footprint(matrix: Matrix) -> int:
    size = max(matrix, default=0).bit_length() // 8
    return BYTES_PER_TERM * len(matrix) + (100 + size) * sum(map(len, matrix.values()))


def pull(stages: list[Stage], words: Collection[int]) -> tuple[list[Matrix], Collection[int]]:
    """The way forwards to the values of these words, stage by stage; and the words that it starts from."""
    layers = []
    for stage in reversed(stages):
        words = layer = stage.forwards(words)
        spend(0, "Pauli words", memory=footprint(layer))
        layers.append(layer)
    return layers[::-1], words


def adjoints(stages: list[Stage], operators: list[Sum]) -> list[Sum]:
    """Unlike `pull`, this multiplies out, so that terms cancel on the way."""
    for stage in reversed(stages):
        operators = stage.backwards(operators)
    return operators


def staged(parts: Iterable[Step | Stage]) -> list[Stage]:
    """Each run of a frame's steps becomes one stage."""
    stages = []
    for _, group in groupby(parts, key=lambda part: isinstance(part, Stage)):
        run = list(group)
        stages += [part for part in run if isinstance(part, Stage)]
        if steps := [part for part in run if not isinstance(part, Stage)]:
            stages.append(Stage(union(map(support_of, steps)), partial(pull_frames, steps)))
    return stages


def by_word(support: int, image: Callable[[int], Sum]) -> Stage:
    return Stage(support, lambda words: {word: image(word) for word in words})


def split(targets: tuple[int, ...], local_image: Callable[[int], Sum]) -> Stage:
    """An operation that is given by its images of words whose qubit k is its k-th target."""
    xs = [target // 3 for target in targets]

    def image(word: int) -> Sum:
        spend(10 * len(xs), "Pauli words")
        local = local_image(sum(word // x % 4 << 2 * k for k, x in enumerate(xs)))
        return {sum((new >> 2 * k & 3) * x for k, x in enumerate(xs)): local[new] for new in local}

    return by_word(sum(targets), image)


def assignment(bit: int, tags: int, value: Signs) -> Stage:
    return by_word(bit | tags, lambda word: product(value(word), unit(word ^ bit)) if word & bit else unit(word))


def projection(bit: int, tag: int) -> Stage:
    """Multiplies by (I ± Z)/2, and clears the tag that says which."""
    return by_word(bit | tag, lambda word: {word & bit: HALF, word & bit ^ bit: -HALF if word & tag else HALF})


def conditional(stages: list[Stage], tags: int, condition: Signs) -> Stage:
    """A†Q + (1 + (−1)^f)(Q − A†Q)/2, for an instruction A with these stages."""

    def images(words: list[int]) -> Matrix:
        results = adjoints(stages, [unit(word) for word in words])
        return {word: image(word, done) for word, done in zip(words, results, strict=True)}

    def image(word: int, done: Sum) -> Sum:
        if done == unit(word):
            return done
        change = combination([(HALF, unit(word)), (-HALF, done)])
        return combination([(ONE, done), (ONE, change), (ONE, product(condition(word), change))])

    return Stage(tags | union(stage.support for stage in stages), images)
