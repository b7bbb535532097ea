"""Generated classical programs, which must end with the bits that a direct evaluation by the standard gives.

Each expression is made together with its type and its value, so the evaluation here reads no OpenQASM.
"""

import operator
import random
from typing import NamedTuple

import pytest

from proofs_tests.dense.programs import all_zeros, run_program
from spoqpn_ref import loads
from spoqpn_ref.importers.circuits.qasm.circuit import import_qasm
from spoqpn_ref.importers.writer import model_text
from tests.importers.support import save

TYPES = [(kind, width) for kind in ("int", "uint") for width in (3, 8, 32, 40, 64)]
COMPARISONS = {"==": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge"}
OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    "/": lambda a, b: abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1),
    "%": lambda a, b: abs(a) % abs(b) * (-1 if a < 0 else 1),
}


class Term(NamedTuple):
    text: str
    type: tuple[str, int]
    value: int


class Undefined(Exception):
    pass


def wrapped(value, kind, width):
    offset = 2 ** (width - 1) if kind == "int" else 0
    return (value + offset) % 2**width - offset


def converted(a, b):
    """C99's usual arithmetic conversions, with an `int` of 32 bits."""
    (kind, width), (other, other_width) = (("int", 32) if term.type[1] < 32 else term.type for term in (a, b))
    if other_width > width or (other_width == width and other == "uint"):
        kind, width = other, other_width
    return (kind, width), wrapped(a.value, kind, width), wrapped(b.value, kind, width)


def combined(symbol, a, b):
    common, x, y = converted(a, b)
    if symbol in "/%" and not y:
        raise Undefined
    value = OPERATORS[symbol](x, y)
    if common[0] == "int" and wrapped(value, *common) != value:
        raise Undefined
    return Term(f"({a.text} {symbol} {b.text})", common, wrapped(value, *common))


def compared(symbol, a, b):
    _, x, y = converted(a, b)
    return f"{a.text} {symbol} {b.text}", getattr(operator, COMPARISONS[symbol])(x, y)


class Program:
    """`c` stands for results: its bits are the model's, and so are not known during the import."""

    def __init__(self, rng):
        self.rng, self.c, self.expected = rng, rng.randrange(8), []
        self.lines, self.variables, self.saved = [f'bit[3] c = "{self.c:03b}";'], {}, {}

    def constant(self, depth=2):
        rng, draw = self.rng, self.rng.random()
        if depth and draw < 0.55:
            return combined(rng.choice(list(OPERATORS)), self.constant(depth - 1), self.constant(depth - 1))
        if depth and draw < 0.7:
            (kind, width), inner = rng.choice(TYPES), self.constant(depth - 1)
            return Term(f"{kind}[{width}]({inner.text})", (kind, width), wrapped(inner.value, kind, width))
        if self.variables and rng.random() < 0.7:
            return rng.choice(list(self.variables.values()))
        value = rng.choice([-1, 0, 1, 2, 3, -7, 100, 255, 2**31 - 1])
        return Term(f"({value})", ("int", 32), value)

    def result(self):
        if self.saved and self.rng.random() < 0.5:
            return self.rng.choice(list(self.saved.values()))
        kind, width = self.rng.choice(TYPES)
        term = Term(f"{kind}[{width}]({kind}[3](c))", (kind, width), wrapped(wrapped(self.c, kind, 3), kind, width))
        return combined(self.rng.choice("&|^"), term, self.constant(0)) if self.rng.random() < 0.4 else term

    def observe(self, condition, holds):
        self.lines.append(f"r[{len(self.expected)}] = {condition};")
        self.expected.append(holds)

    def number(self, name):
        (kind, width), term = self.rng.choice(TYPES), self.constant()
        self.lines.append(f"{kind}[{width}] {name} = {term.text};")
        self.variables[name] = Term(name, (kind, width), wrapped(term.value, kind, width))

    def assignment(self, _):
        if self.variables:
            old, symbol, term = (
                self.rng.choice(list(self.variables.values())),
                self.rng.choice("+-*/^"),
                self.constant(),
            )
            self.variables[old.text] = old._replace(value=wrapped(combined(symbol, old, term).value, *old.type))
            self.lines.append(f"{old.text} {symbol}= {term.text};")

    def comparison(self, _):
        first = self.result() if self.rng.random() < 0.5 else self.constant()
        self.observe(*compared(self.rng.choice(["<", "<=", ">", ">="]), first, self.constant(1)))

    def equality(self, _):
        term = self.constant()
        self.observe(*compared("==", term, Term(f"{term.type[0]}[64]({term.value})", (term.type[0], 64), term.value)))

    def overwrite(self, _):
        self.c = self.rng.randrange(8)
        self.lines.append(f"c = {self.c};")

    def array(self, name):
        rows = [[self.result() for _ in range(2)] for _ in range(2)]
        literal = ", ".join("{" + ", ".join(term.text for term in row) + "}" for row in rows)
        self.lines.append(f"array[int[8], 2, 2] {name} = {{{literal}}};")
        row, column = self.rng.randrange(2), self.rng.randrange(2)
        text = self.rng.choice([f"{name}[{row}, {column}]", f"{name}[0:1, {column}][{row}]"])
        self.saved[name] = Term(text, ("int", 8), wrapped(rows[row][column].value, "int", 8))

    def loop(self, _):
        places = self.rng.choices(range(3), k=3)
        self.observe("false", sum(self.c >> place & 1 for place in places) % 2)
        bits = ", ".join(f"c[{place}]" for place in places)
        self.lines.append(f"for bit b in {{{bits}}} {{ c = ~c; r[{len(self.expected) - 1}] ^= b; }}")
        self.c ^= 7

    def angle(self, name):
        width, k = self.rng.randint(2, 6), self.rng.randint(1, 3)
        a, b = self.rng.randrange(2**width), self.rng.randrange(2**width)
        self.lines.append(f"angle[{width}] {name} = {a} * pi / {2 ** (width - 1)} - 2 * pi;")
        other = f'angle[{width}]("{b:0{width}b}")'
        text, value = self.rng.choice(
            [
                *((f"{name} {symbol} {other}", OPERATORS[symbol](a, b)) for symbol in "+-&^"),
                *((f"{name} {symbol} uint[{width}]({k})", OPERATORS[symbol](a, k)) for symbol in "*/"),
                *((f"-{name}", -a), (f"~{name}", ~a), (f"{name} << {k}", a << k), (f"{name} >> {k}", a >> k)),
            ]
        )
        self.observe(f'bit[{width}]({text}) == "{value % 2**width:0{width}b}"', True)
        self.observe(f"({text}) < {other}", value % 2**width < b)


def generate(seed):
    program = Program(rng := random.Random(seed))
    statements = ["number", "assignment", "comparison", "equality", "overwrite", "array", "loop", "angle"]
    for number, statement in enumerate(["number", *rng.choices(statements, [3, 2, 5, 2, 2, 2, 1, 1], k=24), "angle"]):
        try:
            getattr(program, statement)(f"v{number}")
        except Undefined:
            continue
    return "\n".join([f"OPENQASM 3.0; bit[{len(program.expected)}] r;", *program.lines]), program.expected


def final_bits(tmp_path, text):
    model = loads(model_text(import_qasm([save(tmp_path, "p.qasm", text)], ["r"])))
    (branch,) = run_program(model.transitions[0].program, frozenset(), all_zeros(()), ())
    return [bit in branch.bits for bit in model.attacker]


@pytest.mark.parametrize("seed", range(15))
def test_a_program_ends_with_the_bits_that_the_standard_gives(tmp_path, seed):
    text, expected = generate(seed)
    assert final_bits(tmp_path, text) == expected, text
