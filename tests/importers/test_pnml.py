from pathlib import Path

import pytest

from spoqpn_ref import verify
from spoqpn_ref.errors import InputError
from spoqpn_ref.importers import reachability
from spoqpn_ref.importers.pnml.convert import import_pnml
from tests.importers.support import arcs, labels_of, model_of, place, pnml, save, transition

DOOR = Path(__file__).parent / "files" / "door.pnml"
ENDS = place("p", tokens=1) + place("q")
NODES = ENDS + transition("t")


@pytest.fixture
def convert(tmp_path):
    return lambda *parts, **options: import_pnml(save(tmp_path, "net.pnml", pnml(*parts)), **options)


def arc(inner="", attributes=""):
    return f'<arc source="p" target="t" {attributes}>{inner}</arc>'


def multiset(key, token, times):
    item = f"<item><value>{token}</value><multiplicity>{times}</multiplicity></item>"
    return place(key, inner=f"<initialMarking><multiset>{item}</multiset></initialMarking>")


def test_pages_references_and_shared_names():
    model = model_of(import_pnml(DOOR))
    assert (model.name, model.places) == ("Café door", ("outside", "main_room", "arrière_salle"))
    assert labels_of(model) == {"open_door_1": "open_door", "open_door_2": "open_door", "ring": "ring"}
    assert [(t.consumes, t.produces) for t in model.transitions[:2]] == [
        (("outside",), ("main_room",)),
        (("outside",), ("arrière_salle",)),
    ]
    assert model.secret is False


def test_a_plain_verify_answers():
    assert not verify(model_of(import_pnml(DOOR, "arrière salle"))).opaque
    assert verify(model_of(import_pnml(DOOR, "main room"))).opaque


@pytest.mark.parametrize(
    ("given", "written"),
    [
        ("main room or not(p3)", "main_room or not (arrière_salle)"),
        ("main_room and 'outside'", "main_room and outside"),
        ('marking("main room",outside) xor marking()', "marking(main_room, outside) xor marking()"),
        ("fired(open door) and outside", "fired(open_door_1, open_door_2) and outside"),
        ("fired(t2, ring)", "fired(open_door_2, ring)"),
    ],
)
def test_secret_takes_any_name_of_a_node(given, written):
    assert model_of(import_pnml(DOOR, given)).secret_text == written


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"secret": "outsider"}, "--secret: the net has no place `outsider`; did you mean `outside`"),
        ({"secret": "outside && p2"}, "--secret: .*write `and`"),
        ({"secret": ""}, "--secret: the condition is empty"),
        ({"silent": ["rign"]}, "--silent: the net has no transition `rign`"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        import_pnml(DOOR, **options)


def test_places_that_share_a_name(convert):
    net = place("a", "wait", 1), place("b", "wait")
    assert convert(*net, secret="not wait").secret == "not (wait_1 or wait_2)"
    with pytest.raises(InputError, match="several places are called `wait`"):
        convert(*net, secret="marking(wait)")


@pytest.mark.parametrize(("name", "seen"), [("open door", ["ring"]), ("t1", ["open_door", "ring"])])
def test_silent(name, seen):
    assert [step.label for step in import_pnml(DOOR, silent=[name]).transitions if step.label] == seen


def test_a_silent_cycle_points_to_the_classical_question():
    assert "--classical" in import_pnml(DOOR, silent=["ring"]).advice[0]
    assert not import_pnml(DOOR).warnings


def test_distinct_names_and_labels_stay_distinct(convert):
    names = ["a b", "a-b", "a_b", "tau", "tau_", "or", "1.5", "?!", "{b}", "τ", "送る"]
    draft = convert(ENDS, *(transition(f"n{i}", name) + arcs("p", f"n{i}", "q") for i, name in enumerate(names)))
    labels = labels_of(model_of(draft))
    assert list(labels) == ["a_b_2", "a_b_3", "a_b", "tau", "tau_", "or_", "t1_5", "t", "b", "τ", "送る"]
    assert list(labels.values()) == ["a_b_2", "a_b_3", "a_b", "tau__2", "tau_", "or", "1.5", "event", "b", "τ_", "送る"]
    assert 'label "a-b" is a_b_3' in draft.renamed
    assert "sees them: tau, tau_, τ. To hide them, import with --silent" in draft.warnings[0]


@pytest.mark.parametrize(
    ("inner", "label"),
    [
        ('<toolspecific tool="ProM" activity="$invisible$"/>', ""),
        ('<toolspecific tool="x"><property key="invisible">true</property></toolspecific>', ""),
        ('<toolspecific tool="x"><property key="invisible">false</property></toolspecific>', "t"),
        ("<silent>true</silent>", ""),
        ("<silent><text>false</text></silent>", "t"),
        ('<toolspecific tool="x"><invisible/></toolspecific>', ""),
        ("<guard><expression>True</expression></guard><type><text>AND</text></type>", "t"),
        ("<label><text>send</text></label>", "send"),
    ],
)
def test_labels_of_tools(convert, inner, label):
    assert convert(ENDS, transition("t", inner=inner), arc()).transitions[0].label == label


@pytest.mark.parametrize(
    "marked",
    [
        '<place id="p"><initialMarking><value>Default,1,Red,0</value></initialMarking></place>',
        '<place id="p"><initialMarking><graphics/><text> 1 </text></initialMarking></place>',
        '<place id="p"><initialMarking>1</initialMarking></place>',
        '<place id="p" initialMarking="1"/>',
        '<place id="p"><marking><value>1</value></marking></place>',
        multiset("p", "<token/>", 1),
    ],
)
def test_spellings_of_a_marking(convert, marked):
    assert convert(marked, place("q", tokens=0)).marked == ["p"]


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        (arc(attributes='type="inhibitor"'), "is an inhibitor arc"),
        (arc(attributes='type="tapnInhibitor"'), "is an inhibitor arc"),
        (arc('<type value="inhibition"/>'), "is an inhibitor arc"),
        (arc("<type><text>INHIBITOR</text></type>"), "is an inhibitor arc"),
        (arc('<toolspecific tool="x"><inhibitor/></toolspecific>'), "is an inhibitor arc"),
        ('<inhibitorArc source="p" target="t"/>', "is an inhibitor arc"),
        (arc("<arctype><text>reset</text></arctype>"), "is a reset arc"),
        (arc('<toolspecific tool="x"><arcType>reset</arcType></toolspecific>'), "is a reset arc"),
        (arc('<type value="test"/>'), "is a read arc"),
        (arc(attributes='type="transport"'), 'is a "transport" arc'),
        (arc("<inscription><text>2</text></inscription>"), "has weight 2"),
        (arc("<inscription><value>Default,3</value></inscription>"), "has weight 3"),
        (arc(attributes='inscription="[0,inf)" weight="2"'), "has weight 2"),
        (arc('<name><text>2</text></name><toolspecific tool="ProM"/>'), "has weight 2"),
        (arc("<inscription><inhibitor><annotation/></inhibitor></inscription>"), "is an inhibitor arc"),
        (arc("<inscription><test><value><token/></value></test></inscription>"), "is a read arc"),
        (arc("<inscription><flush>x</flush></inscription>"), "is a reset arc"),
        (arc("<inscription><text>1</text><tuple/></inscription>"), "its <inscription> holds <tuple>"),
        (arc('<inscription tokens="2"/>'), "its <inscription> holds tokens="),
        (arc("<inscription><text>1</text><value>2</value></inscription>"), "says both `1` and `2`"),
        (arc("<multiplicity>2</multiplicity>"), "has weight 2"),
        (arc("<type><odd/></type>"), "its <type> holds <odd>"),
        (multiset("r", "<token/>", 2), "initial marking of 2"),
        (multiset("r", '<object type="int">3</object>', 1), "coloured net .*<multiset>"),
        (place("r", inner="<initialMarking><token/></initialMarking>"), "its <initialmarking> holds <token>"),
        (transition("u", inner="<type><text>OR</text></type>"), 'has the type "or"'),
        (transition("u", inner="<silent>maybe</silent>"), "neither true nor false"),
        (transition("u", inner="<guard><expression>x</expression></guard>"), 'has the guard "x"'),
        (arc() + arc(), "is there twice"),
        (arc("<inscription><text>x</text></inscription>"), 'weight "x" is not a whole number'),
        (arc("<hlinscription/>"), "is a coloured net"),
        (place("r", tokens="Red,1") + place("s", tokens="Blue,1"), "coloured net .*Red and Blue"),
        (place("r", tokens=2), "initial marking of 2"),
        (place("r", tokens="1,0"), "not a whole number"),
        ('<transition id="u" guard="x &gt; 1"/>', "has the guard"),
        (place("p"), 'two nodes have the id "p"'),
        ("<place/>", "has no id"),
        (arcs("p", "q"), "does not join a place and a transition"),
        (arcs("p", "u"), 'no place or transition has the id "u"'),
        ('<referencePlace id="r" ref="r"/>' + arcs("r", "t"), "refers to itself"),
        (arcs("t", "q"), "not safe: place q holds two tokens after 2 firings: t, t"),
        (arcs("p", "t", "p") + arcs("t", "q"), "not safe: place q"),
    ],
)
def test_refusals(convert, parts, message):
    with pytest.raises(InputError, match=f"net.pnml: .*{message}"):
        convert(NODES, parts)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("<pnml><net>", "not well-formed XML: .*line 1"),
        ("<svg/>", "is not PNML"),
        (pnml(), "has no places"),
        ('<pnml><net id="a"/><net id="b"/></pnml>', r"holds 2 nets \(a, b\)"),
        ('<pnml><net type="grammar/symmetricnet"/></pnml>', "is a coloured net"),
        ('<!DOCTYPE pnml [<!ENTITY a "b">]><pnml>&a;</pnml>', "declares XML entities"),
    ],
)
def test_files_that_hold_no_usable_net(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        import_pnml(save(tmp_path, "net.pnml", text))


def test_an_xor_transition_takes_one_input_and_gives_one_output(convert):
    xor = transition("t", "route", "<type><text>XOR</text></type>")
    draft = convert(ENDS, place("r"), place("s"), xor, arcs("p", "t", "q"), arcs("r", "t", "s"), secret="fired(t)")
    assert [(*step.consumes, *step.produces, step.label) for step in draft.transitions] == [
        (source, target, "route") for source in "pr" for target in "qs"
    ]
    assert draft.secret == "fired(route_1, route_2, route_3, route_4)"


@pytest.mark.parametrize(
    ("name", "pattern"),
    [("", ""), (None, ""), ("INVISIBLE lane", "invisible*"), ("skip_12", "skip_[0-9]*"), ("tauSplit_3", "t*")],
)
def test_silence_by_convention_is_pointed_out_and_a_pattern_settles_it(convert, name, pattern):
    net = ENDS, transition("t1", name), transition("t2", "restaurant"), arcs("p", "t1", "q"), arcs("p", "t2", "q")
    draft = convert(*net)
    assert all(step.label for step in draft.transitions)
    assert "--silent" in draft.warnings[0] and "restaurant" not in draft.warnings[0]
    draft = convert(*net, silent=[pattern])
    assert ([step.label for step in draft.transitions], draft.warnings) == (["", "restaurant"], [])


def test_marked_replaces_the_marking(convert):
    net = place("p", "in tray", 3), place("q"), place("r"), transition("t"), arcs("p", "t", "q")
    assert convert(*net, marked=["in tray", "r,p"]).marked == ["in_tray", "r"]
    with pytest.raises(InputError, match="--marked: the net has no place `z`"):
        convert(*net, marked=["z"])
    assert (
        "--marked PLACE..., or fill in `marked`. No transition fills p, r." in convert(place("p"), *net[1:]).advice[0]
    )


def test_endless_observations_point_to_every_depth():
    assert "--depth all" in import_pnml(DOOR).comments["verify"]


def test_capacity_one_is_the_contact_rule(convert):
    capped = place("q", inner="<capacity><value>1</value></capacity>")
    draft = convert(place("p", tokens=1), capped, transition("t"), arcs("p", "t", "p"), arcs("t", "q"))
    assert "Reachable markings: 2." in draft.notes[-1]
    assert draft.question == {}


def test_a_transition_without_input_gets_a_place(convert):
    model = model_of(convert(NODES, secret="marking(p) or marking()"))
    assert model.marked == ("p", "t_ready")
    assert model.secret_text == "marking(p, t_ready) or marking(t_ready)"


def test_a_subprocess_replaces_its_transition(convert):
    page = f'<page id="t"><net>{place("p")}{place("q")}{transition("inner")}{arcs("p", "inner", "q")}</net></page>'
    model = model_of(convert(page, NODES, arcs("p", "t", "q")))
    assert (model.places, model.marked, labels_of(model)) == (("p", "q"), ("p",), {"inner": "inner"})


def test_warnings(convert, monkeypatch):
    assert "priorities are left out" in convert(ENDS, transition("t", inner="<delay/>"), arc()).warnings[0]
    monkeypatch.setattr(reachability, "MAX_MARKINGS", 2)
    assert "safe was not decided" in import_pnml(DOOR).warnings[0]


def test_pages_nest_to_any_depth(convert):
    assert convert("<page>" * 5000, ENDS, "</page>" * 5000).places == ["p", "q"]


@pytest.mark.parametrize(
    ("declared", "actual", "name"),
    [
        ("ISO-8859-2", "iso-8859-2", "łąka"),
        ("Shift_JIS", "shift_jis", "送る"),
        ("ISO-8859-1", "utf-8", "été"),
        ("UTF-8", "utf-16", "été"),
        ("UTF-8", "cp1252", "été"),
    ],
)
def test_encodings(tmp_path, declared, actual, name):
    text = f'<?xml version="1.0" encoding="{declared}"?>' + pnml(place("p", name, 1))
    assert import_pnml(save(tmp_path, "net.pnml", text.encode(actual))).places == [name]
