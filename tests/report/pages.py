"""Making pages, and reading them back."""

import re
from xml.etree import ElementTree

import spoqpn_ref
from spoqpn_ref import examples
from spoqpn_ref.progress import quiet
from spoqpn_ref.report.page import answer_page

HOSTILE = '</title></pre></svg><img src=x onerror="alert(1)"><script>alert(2)</script>&amp;\\N"\x07\u202e'


def example(name):
    return spoqpn_ref.loads(examples.text(name))


def choice(qubits, secret, public="", **more):
    """A hidden choice between two programs on the attacker's qubits."""
    steps = {"hide": secret, "show": public}
    transitions = {
        name: {"from": "start", "to": "end", "do": program, "label": "sent"} for name, program in steps.items()
    }
    names = qubits.split()
    net = {"places": ["start", "end"], "marked": "start", "qubits": names, "attacker": names, "secret": "fired(hide)"}
    return spoqpn_ref.build(net | {"transitions": transitions} | more)


def hostile():
    return choice("q", f"H q # {HOSTILE}", name=HOSTILE + "W" * 300)


def html(answer, zx=False):
    return answer_page(answer, quiet, zx=zx)


def parse(page):
    """But for the doctype and the meta elements, a page is well-formed XML."""
    return ElementTree.fromstring(re.sub("<!DOCTYPE html>|<meta [^>]*>", "", page))


def section(tree, name):
    return tree.find(f".//*[@id='{name}']")


def words(element):
    return "".join(element.itertext())


def having(tree, *classes):
    return [each for each in tree.iter() if set(classes) <= set(each.get("class", "").split())]


def rows(element):
    return [[words(cell) for cell in row] for row in element.find(".//tbody")]
