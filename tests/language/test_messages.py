"""Where a message points, and what it shows."""

import pytest

from spoqpn_ref.language.reader import load, loads
from tests.language.models import model, refusal

FAULTY = '''\
places = [
  "start",  # ] = "
  "end",
]
marked = "strat"
qubits = ["q"]
secret = false

[transitions."go"]
from = "start"
do = """
H q  # not H qq
H qq
"""

[[transitions.go.label]]
emit = "ok"
[[transitions.go.label]]
emit = "not ok"
'''


def test_problems_come_together_each_with_its_file_line_and_key(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "m.toml").write_text(FAULTY)
    assert refusal(load, "m.toml").splitlines() == [
        "m.toml:5: marked: unknown place `strat`; did you mean `start`?",
        '    5 | marked = "strat"',
        "m.toml:13: transitions.go.do: in `H qq`: unknown qubit `qq`; did you mean `q`?",
        "   13 | H qq",
        "m.toml:19: transitions.go.label[1].emit: `not ok` is not a label: use letters, digits, _, . and {bit}",
        '   19 | emit = "not ok"',
        "3 problems",
    ]


def test_json_lines_are_found():
    text = '{"places": ["a"],\n "secret"\n : true,\n "m\\u0061rked": [\n  "a",\n  "b"]}'
    assert refusal(loads, text).splitlines() == [
        "model:6: marked[1]: unknown place `b`; the places are a",
        '    6 | "b"]}',
    ]


def test_a_long_line_is_cut_around_the_fault():
    places = ", ".join(f'"p{i}"' for i in range(500))
    _, line = refusal(loads, f'places = [{places}, "1st", {places.upper()}]\nmarked = []\nsecret = true').splitlines()
    assert '"1st"' in line
    assert len(line) < 130


def test_the_number_of_problems_is_capped():
    lines = refusal(model, marked=[f"x{i}" for i in range(1000)]).splitlines()
    assert (len(lines), lines[-1]) == (11, "stopped after 10 problems; there are more")


@pytest.mark.parametrize(
    "text", ['places = "\x1b[2J"', r'"\u001b[2J" = 1', '{"places": "\\u001b[2J\u202e"}', '{"\\u001b": 1, "\\u001b": 1}']
)
def test_no_control_character_reaches_a_message(text):
    message = refusal(loads, text)
    assert r"\x1b" in message
    assert message.replace("\n", "").isprintable()


def test_no_control_character_reaches_a_title():
    assert model(name="a\x1b[2J").name == r"a\x1b[2J"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# title\nsecret = “a”", "model:2: not valid TOML: invalid value; “ is a typographic quote"),
        ('secret = "a”\n', "” is a typographic quote"),
        ("{“places”: []}", "“ is a typographic quote"),
        ("secret\u00a0= true", "invisible no-break space"),
        ("t = { weight = 0,5 }", "decimal comma"),
        ('{"epsilon": 0,05}', "decimal comma"),
        ("```toml\nsecret = true\n```", "remove the ``` lines"),
        ("{ // a note\n}", "JSON has no comments"),
        ("secret = True", "true and false are lower case"),
        ("[transitions.départ]", "a key with letters outside ASCII needs quotes"),
        ('t = { from = "a",\n to = "b" }', "must close on its line"),
        ('{"places": [],}', "JSON has no comma after the last item"),
        ('{"places": [], "places": []}', "the key `places` appears twice"),
        ('places = ["a"', "model:1: not valid TOML: unclosed array"),
    ],
)
def test_syntax_errors_name_their_cause(text, message):
    assert message in refusal(loads, text)


@pytest.mark.parametrize("text", ["a = " + "[" * 10**5, '{"a":' * 10**5, "a." * 10**5 + "a = 1"], ids=range(3))
def test_deep_nesting_is_refused(text):
    assert refusal(loads, text) == "model:1: tables and lists are nested deeper than the limit of 100"


def test_brackets_in_strings_and_comments_are_not_nesting():
    assert loads(f'name = "{"[" * 200}" # {"{." * 200}\nplaces = []\nmarked = []\nsecret = true').name == "[" * 200
