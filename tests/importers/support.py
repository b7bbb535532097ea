"""Small files, and imported models as the reader sees them."""

from spoqpn_ref.importers.writer import model_text
from spoqpn_ref.language.reader import loads


def save(folder, name, content):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def model_of(draft):
    model = loads(model_text(draft, "toml"))
    assert model == loads(model_text(draft, "json"))
    return model


def labels_of(model):
    return {transition.name: transition.label.emit(bool) for transition in model.transitions}


def node(tag, key, name=None, inner=""):
    named = "" if name is None else f"<name><text>{name}</text></name>"
    return f'<{tag} id="{key}">{named}{inner}</{tag}>'


def place(key, name=None, tokens=None, inner=""):
    marking = "" if tokens is None else f"<initialMarking><text>{tokens}</text></initialMarking>"
    return node("place", key, name, marking + inner)


def transition(key, name=None, inner=""):
    return node("transition", key, name, inner)


def arcs(*path):
    return "".join(f'<arc source="{path[i]}" target="{path[i + 1]}"/>' for i in range(len(path) - 1))


def pnml(*parts):
    return f'<pnml><net id="n">{"".join(parts)}</net></pnml>'
