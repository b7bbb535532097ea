import re
import subprocess
import sys
from pathlib import Path

import spoqpn_ref
from spoqpn_ref import enforce, verify
from tests.report.pages import example, hostile, parse, rows, words


def test_a_repair_shows_its_rounds():
    tree = parse(enforce(example("repeater"))._repr_html_())
    assert "Repaired leakage 1/20 ≤ ε = 1/20" in words(tree)
    assert rows(tree)[0][-1] == "mask depolarize at strength 9/10"


def test_neither_styles_nor_a_models_text_leak_into_the_notebook():
    tree = parse(verify(hostile())._repr_html_())
    rules = re.findall(r"([^{}]+)\{", re.sub(r"/\*.*?\*/|\([^()]*\)", "", tree.find("style").text))
    assert {selector.split()[0] for rule in rules for selector in rule.split(",")} == {".spoqpn"}
    assert not any(each.tag in ("img", "script") or each.get("id") for each in tree.iter())


def test_it_needs_no_extra():
    script = """
import sys
sys.modules["numpy"] = sys.modules["pygraphviz"] = None
from spoqpn_ref import examples, loads, verify
print("Not opaque" in verify(loads(examples.text("repeater")))._repr_html_())
"""
    root = Path(spoqpn_ref.__file__).parents[1]
    assert subprocess.check_output([sys.executable, "-c", script], cwd=root, text=True) == "True\n"
