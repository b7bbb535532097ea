"""Whatever the verifier reads as a model, the auditor reads with the same meaning; the rest does not crash it.

The meanings are compared through a bundle. The probe shows all its bits in labels, and the attacker holds its qubits
with their Bell partners, so claims that the auditor accepts fix what a program or condition does.
"""

import json
from collections import Counter
from functools import partial
from random import Random

import pytest
from hypothesis import settings

from proofs_tests.auditor import sentences
from proofs_tests.auditor.support import bundle_of, refusal
from spoqpn_audit import audit
from spoqpn_ref import SpoqpnError, examples, loads, verify

PROBE = {
    "places": ["start", "mid", "end"],
    "marked": ["start"],
    "qubits": ["p", "é", "p2", "é2"],
    "attacker": ["é", "p", "p2", "é2"],
    "bits": ["a", "b"],
    "prepare": "H p é; CX p p2 é é2; COIN(1/3) -> a b",
    "secret": "a",
    "transitions": {
        "t": {"from": "start", "to": "mid", "label": "x"},
        "u": {"from": "start", "to": "end", "label": "y"},
        "show": {"from": "mid", "label": "z{a}{b}"},
    },
}
GAPS = [" "] * 12 + ["", "", "  ", ",", " , ", "\t", "\u00a0", "\u3000", "\x1f", "\r", "\u2028"]
STRAYS = ["(", ")", "->", "if", "not", ";", "#", "\n", "a", "p", "e\u0301", "0", "-", "^", "||", "\u037e", "ſ"]
GRAMMAR = {
    "$program": ["$line", "$line ; $line", "$line \n $line", "$line # ; X p"],
    "$line": ["$action", "$action", "$action if $condition"],
    "$action": [
        *("$gate $qubit", "$gate p é p", "$pair p é", "$pair é p p é", "M $qubit", "mx p é -> b a", "MY p -> $bit"),
        *("MPP $letters é p -> $bit", "R $qubit", "ry p é", "MIX p é", "MIX ( $number ) $qubit", "COIN -> $bit"),
        *("coin ( $number ) -> a b", "SET $condition -> $bit", "Y_ERROR ( $number ) $qubit", "DEPOLARIZE2 ( .3 ) é p"),
        *("DEPOLARIZE1 ( $number ) p", "PAULI_CHANNEL_1 ( 0.1 , $number , 0 ) é"),
    ],
    "$gate": ["H", "s_dag", "SQRT_Z", "C_XYZ", "H_NXY", "I", "sqrt_Y"],
    "$pair": ["CNOT", "cy", "ISWAP_DAG", "XCY", "SWAPCX", "II"],
    "$letters": ["XZ", "yx", "Zy"],
    "$qubit": ["p", "é", "e\u0301"],
    "$bit": ["a", "b"],
    "$number": ["0", "1", "1/4", "2 / 06", ".5", "+0.25", "5e-2", "1.E-1", "00.10", "-0", "1.", "25E-002", "2"],
    "$condition": ["$bit", "$bit", "$bit", "true", "not $condition", "( $condition )", "$bit $operator $condition"],
    "$operator": ["and", "xor", "or", "and not"],
    "$secret": ["$fact", "not $secret", "$fact $operator $secret", "( $secret ) $operator $fact"],
    "$fact": ["$bit", "mid", "end", "fired ( t )", "fired ( u , show )", "marking ( )", "marking ( end )", "false"],
    "$seen": ["x", "y", "z01", "x ; $seen", "$seen || y", "( $seen ) ^ 2", "x ^ 0 ; $seen", "( y || $seen ) ; x ^ 02"],
    "$label": ["x", "τ", "tau", "x.{a}", "{b}{a}", "e\u0301{b}", "0"],
    "$test": ["$sum $relation $sum"] * 3 + ["not $test", "( $test )", "$test $operator $test", "a $operator $test"],
    "$relation": ["<", "<=", ">", ">=", "==", "!="],
    "$sum": ["$term", "$term", "$term $sign $sum", "- $sum", "( $sum ) $sign $term"],
    "$sign": ["+", "-", "*", "//", "%"],
    "$term": [
        *(
            "n",
            "n",
            "n",
            "min",
            "1",
            "2",
            "03",
            "1.5",
            "2e0",
            "3 / 2",
            "2 ^ 2",
            "k",
            "count ( a , b )",
            "count ( b , b )",
        ),
        *("count ( )", "min ( $sum , $term )", "max ( $term )", "max ( n , 1 , $term )", "c[k-1]", "count ( d[1..k] )"),
    ],
}
spelled = partial(sentences.spelled, GRAMMAR, STRAYS, GAPS)


def probe(rng):
    table = json.loads(json.dumps(PROBE))
    t = table["transitions"]["t"]
    cases = [{"if": spelled(rng, "$condition"), "emit": rng.choice(GRAMMAR["$label"])}, {"emit": "x"}]
    target, key, value = rng.choice(
        [
            *[(t, "do", spelled(rng, "$program"))] * 4,
            (t, "if", spelled(rng, "$condition")),
            (t, "label", rng.choice([cases, cases[0], cases[0]["emit"]])),
            (t, "weight", spelled(rng, "$number")),
            (table, "secret", spelled(rng, "$secret")),
            (table, "verify", {"observations": ["y", spelled(rng, "$seen")]}),
            (table, "verify", {rng.choice(["epsilon", "depth"]): spelled(rng, "$number")}),
        ]
    )
    target[key] = value
    return json.dumps(table, ensure_ascii=rng.random() < 0.5), "json"


def counting_probe(rng):
    """Its label shows a counter that the sentence sets, for each value of the counters and bits that it may read."""
    table = {"places": ["start", "mid"], "marked": "start", "bits": ["a", "b"], "secret": "a"}
    table |= {"counters": {"n": "-1..2", "min": "2..2", "out": "0..99"}}
    table["prepare"] = "COIN -> a b; SET 2*count(a) + count(b) - 1 -> n; COIN -> a b"
    t = {"from": "start", "to": "mid"}
    table["transitions"] = {"t": t, "show": {"from": "mid", "label": "z{a}{b}_{out}"}}
    target, key, value = rng.choice(
        [
            (t, "do", f"SET 50 + {spelled(rng, '$sum')} -> out"),
            (t, "do", f"SET {spelled(rng, '$test')} -> b"),
            (t, "do", f"SET 1 -> out if {spelled(rng, '$test')}"),
            (t, "if", spelled(rng, "$test")),
            (table, "secret", spelled(rng, "$test")),
        ]
    )
    target[key] = value
    if "k" in value:
        table |= {
            "constants": {"k": 2},
            "bits": ["a", "b", "d[1..k]"],
            "counters": table["counters"] | {"c[1]": "k..3"},
        }
    return json.dumps(table), "json"


def edited_example(rng):
    text = examples.text(rng.choice(["repeater", "heralded-link", "teleport-announced"]))
    start, source = rng.randrange(len(text)), rng.randrange(len(text))
    piece = rng.choice([*STRAYS, *"\"'[]{}=.,\\", text[source : source + rng.randrange(12)]])
    return text[:start] + piece + text[start + rng.randrange(4) :], "toml"


@pytest.mark.parametrize(("fuzzed", "texts_per_example"), [(probe, 10), (counting_probe, 3), (edited_example, 3)])
def test_both_read_a_model_alike(fuzzed, texts_per_example):
    rng, fates = Random(0), Counter()
    carrier = bundle_of(verify(loads(json.dumps(PROBE))))
    for _ in range(settings().max_examples * texts_per_example):
        text, syntax = fuzzed(rng)
        try:
            bundle = bundle_of(verify(loads(text, syntax), max_nodes=2000))
        except SpoqpnError:
            error = refusal(carrier | {"model": {"syntax": syntax, "text": text}})
            fates["both refuse"] += getattr(error, "obligation", None) == "model"
        else:
            assert refusal(bundle) is None, text
            assert audit(json.dumps(bundle), text.encode()).departures == [], text
            fates["both read"] += 1
    assert min(fates["both read"], fates["both refuse"]) > fates.total() / 5
