"""Prints Coq's JSON extraction as Python.

Booleans, numbers and strings become Python's own, by NATIVE here and by the operations in Natives.v. Other data become
small integers and tuples. A function that is known by name takes all its arguments at once, and any other takes one at
a time. Each recursive call ticks the auditor's budget, and a call of oneself in tail position becomes a loop.
"""

import json
import keyword
import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

Node = dict[str, Any]  # of the extraction
Lines = list[str]


class Constructor(NamedTuple):
    """Python templates that build a value, test whether a value was built so, and take it apart."""

    build: str
    test: str
    fields: tuple[str, ...] = ()


NUMERALS = {
    "O": Constructor("0", "{0} == 0"),
    "S": Constructor("({0} + 1)", "{0}", ("({0} - 1)",)),
    "XH": Constructor("1", "{0} == 1"),
    "XO": Constructor("(2 * {0})", "not {0} & 1", ("({0} >> 1)",)),
    "XI": Constructor("(2 * {0} + 1)", "{0} & 1 and {0} > 1", ("({0} >> 1)",)),
    "N0": Constructor("0", "{0} == 0"),
    "Npos": Constructor("{0}", "{0}", ("{0}",)),
    "Z0": Constructor("0", "{0} == 0"),
    "Zpos": Constructor("{0}", "{0} > 0", ("{0}",)),
    "Zneg": Constructor("(-{0})", "{0} < 0", ("(-{0})",)),
}
NATIVE = NUMERALS | {
    "True": Constructor("True", "{0}"),
    "False": Constructor("False", "not {0}"),
    "Ascii": Constructor(
        "(" + " | ".join(f"{{{i}}} << {i}" for i in range(8)) + ")",
        "True",
        tuple(f"({{0}} >> {i} & 1 == 1)" for i in range(8)),
    ),
    "EmptyString": Constructor("b''", "not {0}"),
    "String": Constructor("native.joined(bytes(({0},)), {1})", "{0}", ("{0}[0]", "{0}[1:]")),
}
RESERVED = {*keyword.kwlist, "native", "abs", "bytes", "int", "len", "max", "min", "TYPES", "FIELDS", "ARGUMENTS"}
CHEAP = re.compile(r"[\w\[\]]+")  # a name, a number or a field


class Meaning(NamedTuple):
    """The Python for a Coq name: a template if it takes arguments, and else an expression."""

    text: str
    arity: int = 0


Scope = Mapping[str, Meaning]


def slots(count: int) -> list[str]:
    """The places for this many arguments in a template."""
    return [f"{{{i}}}" for i in range(count)]


def indented(lines: Lines) -> Lines:
    """The lines, as a block."""
    return ["    " + line for line in lines]


def represent(sizes: list[int]) -> list[Constructor]:
    """For constructors with these numbers of fields. Tags are left out where nothing needs them."""
    if not any(sizes):
        return [Constructor(str(tag), f"{{0}} == {tag}") for tag in range(len(sizes))]
    tagged = len(sizes) > 2 or sum(map(bool, sizes)) > 1

    def one(tag: int, size: int) -> Constructor:
        items = [str(tag)] * tagged + slots(size)
        test = f"{{0}}[0] == {tag}" if tagged else "{0}" if size else "not {0}"
        build = f"({', '.join(items)}{',' * (len(items) == 1)})"
        return Constructor(build, test, tuple(f"{{0}}[{i + tagged}]" for i in range(size)))

    return [one(tag, size) for tag, size in enumerate(sizes)]


def split(function: Node) -> tuple[list[str], Node]:
    """Parameters and body."""
    return (function["argnames"], function["body"]) if function["what"] == "expr:lambda" else ([], function)


def mentions(e: object, kind: str) -> list[str]:
    """The name in each use of a "global" or of a local, "rel"."""
    return re.findall(f'"expr:{kind}", "name": "([^"]*)"', json.dumps(e))


class Printer:
    """Prints one extraction."""

    def __init__(self, declarations: list[Node]) -> None:
        self.declarations = declarations
        self.types = {d["name"]: d for d in declarations if d["what"] in ("decl:ind", "decl:type")}
        self.constructors: dict[str, Constructor] = {}
        for declared in self.types.values():
            each = declared.get("constructors", [])
            shapes = represent([len(c["argtypes"]) for c in each])
            self.constructors |= {c["name"]: shape for c, shape in zip(each, shapes, strict=True)}
        self.constructors |= NATIVE
        self.globals: dict[str, Meaning] = {}
        self.taken = set(RESERVED)

    def fresh(self, name: str) -> str:
        """A Python name that nothing in sight has, so that none is ever shadowed."""
        name = name.replace("'", "_")
        while name in self.taken:
            stem = name.rstrip("0123456789")
            name = f"{stem}{int(name.removeprefix(stem) or 0) + 1}"
        self.taken.add(name)
        return name

    def declare(self, name: str, function: Node) -> Meaning:
        """A name for a function or a constant."""
        arity = len(split(function)[0])
        return Meaning(self.fresh(name) + f"({', '.join(slots(arity))})" * bool(arity), arity)

    def stored(self, text: str, out: Lines, name: str = "v") -> str:
        """An expression that may be repeated, and has the value of `text`."""
        if CHEAP.fullmatch(text):
            return text
        out.append(f"{(name := self.fresh(name))} = {text}")
        return name

    def define(self, own: Meaning, function: Node, scope: Scope, *, recursive: bool) -> Lines:
        """The definition of what has been declared as `own`."""
        names, body = split(function)
        if not names:
            out: Lines = []
            text = self.value(body, scope, out)
            return [*out, f"{own.text} = {text}"]
        parameters = [self.fresh(name) for name in names]
        scope = {**scope, **{name: Meaning(p) for name, p in zip(names, parameters, strict=True)}}
        lines = self.returns(body, scope, (own, parameters))
        loops = any(line.strip() == "continue" for line in lines)
        if loops and any(re.search(r"\b(lambda|def)\b", line) for line in lines):  # a closure would see the next round
            lines, loops = self.returns(body, scope, None), False
        lines = ["native.tick()"] * recursive + lines
        return [
            f"def {own.text.format(*parameters)}:",
            *indented(["while True:", *indented(lines)] if loops else lines),
        ]

    def meaning(self, e: Node, scope: Scope, out: Lines) -> Meaning:
        """What is called in an application. A local fixpoint is defined here."""
        match e["what"]:
            case "expr:rel":
                return scope[e["name"]]
            case "expr:global" if "{" in e["name"]:  # an operation of Natives.v
                return Meaning(f"({e['name']})", e["name"].count("{"))
            case "expr:global":
                return self.globals[e["name"]]
            case "expr:fix":
                # It is passed to itself, since a closure that held itself would be left to the garbage collector.
                [item] = e["funcs"]
                name, arity = self.fresh(item["name"]), len(split(item["body"])[0])
                own = Meaning(f"{name}({', '.join(slots(arity))}, {name})", arity)
                out += self.define(own, item["body"], {**scope, item["name"]: own}, recursive=True)
                return own
        return Meaning(self.value(e, scope, out))

    def call(self, function: Meaning, arguments: list[str], out: Lines) -> str:
        """An application to any number of arguments. If some are missing, the others are evaluated now."""
        if len(arguments) >= function.arity:
            first = function.text.format(*arguments) if function.arity else function.text
            return first + "".join(f"({argument})" for argument in arguments[function.arity :])
        if function.arity == 1 and (name := re.fullmatch(r"(\w+)\(\{0\}\)", function.text)):
            return name[1]
        given = [self.stored(argument, out) for argument in arguments]
        missing = [self.fresh("x") for _ in range(function.arity - len(given))]
        return "(" + "".join(f"lambda {x}: " for x in missing) + function.text.format(*given, *missing) + ")"

    def let(self, e: Node, scope: Scope, out: Lines) -> Scope:
        """Binds the name of a `let`, and returns the scope of its body."""
        if e["nameval"]["what"] == "expr:lambda":
            own = self.declare(e["name"], e["nameval"])
            out += self.define(own, e["nameval"], scope, recursive=False)
        else:
            own = Meaning(self.stored(self.value(e["nameval"], scope, out), out, e["name"]))
        return {**scope, e["name"]: own}

    def cases(self, e: Node, scope: Scope, out: Lines) -> list[tuple[str, dict[str, str], Node]]:
        """The test of each case, the values of its pattern's names, and its body."""
        subject = self.value(e["expr"], scope, out)
        if e["cases"][0]["pat"].get("name") not in ("True", "False"):
            subject = self.stored(subject, out)
        found = []
        for case in e["cases"]:
            pattern = case["pat"]
            if pattern["what"] == "pat:constructor":
                _, test, fields = self.constructors[pattern["name"]]
                names = {name: field.format(subject) for name, field in zip(pattern["argnames"], fields, strict=True)}
            else:
                test, names = "True", {"pat:wild": {}, "pat:rel": {pattern.get("name"): subject}}[pattern["what"]]
            found.append((test.format(subject), {k: text for k, text in names.items() if k != "_"}, case["body"]))
        return found

    def choice(self, e: Node, scope: Scope, out: Lines) -> str:
        """A match whose value is used."""
        arms = []
        for test, names, body in self.cases(e, scope, out):
            lines: Lines = []
            inner = {**scope, **{name: Meaning(text) for name, text in names.items()}}
            arms.append((test, lines, self.value(body, inner, lines)))
        *others, (_, last_lines, text) = arms
        if not any(lines for _, lines, _ in arms) or not others:
            out += last_lines
            for test, _, first in reversed(others):
                text = f"({first} if {test} else {text})"
            return text
        result = self.fresh("v")
        for i, (test, lines, text) in enumerate(arms):
            out.append("else:" if i == len(others) else f"{'elif' if i else 'if'} {test}:")
            out += indented([*lines, f"{result} = {text}"])
        return result

    def value(self, e: Node, scope: Scope, out: Lines) -> str:
        """An expression for `e`. The statements that must run before it are added to `out`."""
        match e["what"]:
            case "expr:rel" | "expr:global" | "expr:fix":
                return self.call(self.meaning(e, scope, out), [], out)
            case "expr:apply":
                arguments = [self.value(argument, scope, out) for argument in e["args"]]
                return self.call(self.meaning(e["func"], scope, out), arguments, out)
            case "expr:constructor":
                arguments = [self.value(argument, scope, out) for argument in e["args"]]
                text = self.constructors[e["name"]].build.format(*arguments)
                literal = e["name"] in (*NUMERALS, "Ascii") and re.fullmatch(r"(\d|True|False)*", "".join(arguments))
                return str(eval(text)) if literal and e["name"] != "Zneg" else text
            case "expr:let":
                return self.value(e["body"], self.let(e, scope, out), out)
            case "expr:case":
                return self.choice(e, scope, out)
            case "expr:lambda":
                first, *rest = e["argnames"]
                x, body = self.fresh(first), e | {"argnames": rest} if rest else e["body"]
                lines: Lines = []
                text = self.value(body, {**scope, first: Meaning(x)}, lines)
                if not lines:
                    return f"(lambda {x}: {text})"
                out += [f"def {(name := self.fresh('f'))}({x}):", *indented([*lines, f"return {text}"])]
                return name
        raise ValueError(f"the kernel must not contain {e['what']}")

    def returns(self, e: Node, scope: Scope, loop: tuple[Meaning, list[str]] | None) -> Lines:
        """Statements that return `e`. `loop` has the function that they are in, and its parameters."""
        out: Lines = []
        if e["what"] == "expr:let":
            rest = self.returns(e["body"], self.let(e, scope, out), loop)
            return out + rest
        if e["what"] == "expr:case":
            cases = self.cases(e, scope, out)
            for i, (test, names, body) in enumerate(cases, 1):
                lines: Lines = []
                bound = {name: Meaning(text) for name, text in names.items()}
                for name in (name for name in names if mentions(body, "rel").count(name) > 2):
                    bound[name] = Meaning(self.fresh(name))
                    lines.append(f"{bound[name].text} = {names[name]}")
                lines += self.returns(body, {**scope, **bound}, loop)
                out += lines if i == len(cases) else [f"if {test}:", *indented(lines)]
            return out
        if loop and e["what"] == "expr:apply" and e["func"]["what"] in ("expr:rel", "expr:global"):
            own, parameters = loop
            if self.meaning(e["func"], scope, out) == own and len(e["args"]) == own.arity:
                new = {p: self.value(argument, scope, out) for p, argument in zip(parameters, e["args"], strict=True)}
                new = {p: text for p, text in new.items() if p != text}
                return [*out, f"{', '.join(new)} = {', '.join(new.values())}", "continue"]
        text = self.value(e, scope, out)
        return [*out, f"return {text}"]

    def functions(self, *wanted: str) -> Lines:
        """These definitions and all that they use, in Coq's order."""
        used = set(wanted)
        groups: list[tuple[list[Node], bool]] = []  # of definitions, with whether they are recursive
        for term in reversed([d for d in self.declarations if d["what"] in ("decl:term", "decl:fixgroup")]):
            group = term.get("fixlist", [term])
            if any(d["name"] in used and "{" not in d["name"] for d in group):
                groups.insert(0, (group, "fixlist" in term))
                used.update(mentions(group, "global"))
        self.globals = {d["name"]: self.declare(d["name"], d["value"]) for group, _ in groups for d in group}
        out, shared = [], self.taken
        for group, recursive in groups:
            for d in group:
                self.taken = set(shared) if self.globals[d["name"]].arity else shared  # a constant's helpers are global
                out += ["", *self.define(self.globals[d["name"]], d["value"], {}, recursive=recursive)]
        return out

    def described(self, t: Node, variables: Mapping[str, str], table: dict[str, str]) -> str:
        """The name of a type. It and the types in it are entered in the table, each with its constructors."""
        if t["what"] == "type:var":
            return variables[t["name"]]
        declared, arguments = self.types[t["name"]], [self.described(a, variables, table) for a in t["args"]]
        variables = dict(zip(declared["argnames"], arguments, strict=True))
        if declared["what"] == "decl:type":
            return self.described(declared["value"], variables, table)
        name: str = t["name"] + f"({', '.join(arguments)})" * bool(arguments)
        if name not in table:
            table[name], entries = "", []
            for c in declared["constructors"]:
                fields = [self.described(field, variables, table) for field in c["argtypes"]]
                xs = [f"x{i}" for i in range(len(fields))]
                build = self.constructors[c["name"]].build.format(*xs)
                entries.append(f"{c['name']!r}: ({fields}, lambda {', '.join(xs)}: {build})")
            table[name] = f"{{{', '.join(entries)}}}"
        return name

    def signature(self, function: str, records: Mapping[str, Iterable[str]]) -> Lines:
        """The types of a function's arguments, for the decoder. `records` has the names of the records' fields."""
        t = next(d["type"] for d in self.declarations if d["what"] == "decl:term" and d["name"] == function)
        arguments: list[str] = []
        table: dict[str, str] = {}
        while t["what"] == "type:arrow":
            arguments.append(self.described(t["left"], {}, table))
            t = t["right"]
        fields = [f"{name!r}: {list(records[name])}," for name in table if name in records]
        types = [f"{name!r}: {entry}," for name, entry in table.items()]
        return [
            "",
            f"ARGUMENTS = {arguments}",
            "TYPES = {",
            *indented(types),
            "}",
            "FIELDS = {",
            *indented(fields),
            "}",
        ]
