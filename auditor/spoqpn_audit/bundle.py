"""The shape of a bundle. Past this module every value has its type, and every number is a Fraction."""

import json
import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from .errors import Unreadable, limit
from .source import unique_keys

Json = dict[str, Any]
Reader = Callable[[Any], Any]
NUMBER = re.compile(r"(-?)([1-9][0-9]*)(?:/(?!1$)([1-9][0-9]*))?|0")
SURROGATE = re.compile("[\ud800-\udfff]")


class Misshapen(Exception):
    """Its arguments are the path to a value, then what is wrong with it."""


def expect(condition: object, what: str) -> None:
    if not condition:
        raise Misshapen(f": expected {what}")


def inside(key: str | int, reader: Reader, value: Any) -> Any:
    try:
        return reader(value)
    except Misshapen as error:
        raise Misshapen(f"[{key}]" if type(key) is int else f".{key}", *error.args) from None


def text(value: Any) -> Any:
    expect(type(value) is str and (value.isascii() or not SURROGATE.search(value)), "a string of Unicode text")
    return value


def index(value: Any) -> Any:
    expect(type(value) is int and 0 <= value < 2**63, "an integer from 0 up")
    return value


def digits(numeral: str) -> int:
    """int(), without Python's limit on length."""
    half = len(numeral) // 2
    return int(numeral) if half < 300 else digits(numeral[:-half]) * int(10**half) + digits(numeral[-half:])


def number(value: Any) -> Fraction:
    limit(len(text(value)), "characters in a number")
    match = NUMBER.fullmatch(value)
    expect(match, 'a number such as "-3" or "1/20"')
    sign, above, below = match.groups("") if match else ()
    denominator = digits(below or "1")
    result = Fraction(digits(above or "0"), denominator)
    expect(result.denominator == denominator, "a fraction in lowest terms")
    return -result if sign else result


def integer(value: Any) -> int:
    expect("/" not in text(value), "a whole number")
    return number(value).numerator


def one_of(*allowed: object) -> Reader:
    def read(value: Any) -> Any:
        expect(any(type(value) is type(a) and value == a for a in allowed), description)
        return value

    description = " or ".join(map(json.dumps, allowed))
    return read


def nullable(reader: Reader) -> Reader:
    return lambda value: None if value is None else reader(value)


def array(reader: Reader, length: int | None = None) -> Reader:
    def read(value: Any) -> Any:
        expect(type(value) is list and length in (None, len(value)), description)
        return tuple([inside(i, reader, item) for i, item in enumerate(value)])

    description = f"a list of {length}" if length else "a list"
    return read


def mapping(reader: Reader) -> Reader:
    def read(value: Any) -> Any:
        expect(type(value) is dict, "an object")
        return {key: inside(key, reader, item) for key, item in value.items()}

    return read


def record(**readers: Reader) -> Reader:
    def read(value: Any) -> Any:
        expect(type(value) is dict, "an object")
        for key in sorted(value.keys() ^ readers.keys()):
            raise Misshapen(f": the key {key!r} is {'missing' if key in readers else 'unknown'}")
        return {key: inside(key, reader, value[key]) for key, reader in readers.items()}

    return read


def move(value: Any) -> Any:
    expect(type(value) is list and len(value) in (1, 3), "[transition] or [transition, forget, to]")
    return (text(value[0]), (), None) if len(value) == 1 else (text(value[0]), NAMES(value[1]), TARGETS(value[2]))


def exponent(value: Any) -> Any:
    expect(type(value) is int, "an integer")
    return value


def step(value: Any) -> Any:
    shapes = (["lcomp"], 2), (["pivot"], 3), (["scalar"], 2)
    expect(type(value) is list and (value[:1], len(value)) in shapes, "a rule and its spiders")
    return value[0], [index(spider) for spider in value[1:]]


BOOLEAN, NULL = one_of(True, False), one_of(None)
NAMES, TARGETS = array(text), array(nullable(index))
POMSET = {"events": NAMES, "order": array(array(index, 2))}
BOUND = record(lower=number, upper=number)
POLICY = record(disable=NAMES, masks=mapping(number))
QUESTION = record(
    command=one_of("verify", "enforce"),
    classical=BOOLEAN,
    robust=BOOLEAN,
    epsilon=number,
    observations=nullable(array(record(**POMSET))),
    depth=nullable(index),
    stop_before=NAMES,
    policy=nullable(POLICY),
)
FACTOR = record(coefficients=array(integer), roots=array(array(number, 2)))
SPECTRUM = record(scale=integer, blocks=array(record(count=index, factors=array(FACTOR))))
EVIDENCE = {
    "graph": record(start=record(forget=NAMES, to=TARGETS), nodes=array(array(move)), weights=mapping(number)),
    "observations": array(record(alpha=nullable(number), spectrum=nullable(SPECTRUM))),
}
PROOF = record(steps=array(step), state_steps=array(step), scalar=array(exponent, 2))
SIDE = one_of("secret", "public")
TERM = record(observation=index, side=SIDE, term=index, run=text, masks=text, probability=number, proof=index)
ZX = nullable(record(words=mapping(text), proofs=array(PROOF), terms=array(TERM), left=index))


def result(classical: bool, robust: bool) -> Reader:
    if classical:
        side = nullable(record(witness=text))
        return record(opaque=BOOLEAN, observations=array(record(**POMSET, opaque=BOOLEAN, secret=side, public=side)))
    side = nullable(record(weight=number, state=array(record(weight=number, stabilizers=NAMES)), witness=text))
    bounds = {"leakage": BOUND, "robust": BOUND} if robust else {"leakage": BOUND}
    observations = array(record(**POMSET, **bounds, opaque=BOOLEAN, secret=side, public=side))
    return record(opaque=BOOLEAN, structurally_opaque=BOOLEAN, epsilon=number, leakage=BOUND, observations=observations)


def layout(question: Json) -> Reader:
    """Which keys a bundle has depends on its question."""
    claims, evidence = result(question["classical"], question["robust"]), record(**EVIDENCE, zx=ZX)
    if question["command"] == "enforce":
        sets = nullable(array(NAMES))
        told = record(observation=record(**POMSET), leakage=BOUND, hitting_sets=sets, update=POLICY)
        shown = record(
            claims=result(False, False), evidence=record(**EVIDENCE, zx=NULL), sets=sets, smtlib=nullable(text)
        )
        claims = record(found=one_of(True), policy=POLICY, cost=number, closed_loop=claims, rounds=array(told))
        evidence = record(**EVIDENCE, zx=ZX, repair=record(must_reach=NAMES, rounds=array(shown)))
    model = record(syntax=one_of("toml", "json"), text=text)
    return record(format=one_of(1), model=model, question=QUESTION, claims=claims, evidence=evidence)


def read_bundle(content: bytes | str) -> tuple[Json, Json]:
    """The bundle with its values converted, and as it was written."""
    limit(len(content), "bytes in a bundle")
    try:
        document = content if isinstance(content, str) else content.decode("utf-8-sig")
        written = json.loads(document, object_pairs_hook=unique_keys)
        expect(type(written) is dict, "an object")
        inside("format", one_of(1), written.get("format"))
        return layout(inside("question", QUESTION, written.get("question")))(written), written
    except Misshapen as error:
        raise Unreadable("bundle" + "".join(error.args)) from None
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"not valid JSON: {error}") from None
