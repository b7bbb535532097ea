"""Jupyter asks a value itself for its HTML. The values know nothing of pages, so the API registers their view."""

from functools import singledispatch


@singledispatch
def html(_value: object) -> str | None:
    """The value's view in a notebook. None has Jupyter fall back on `repr`."""
    return None


class Displayed:
    """A value that Jupyter shows through `html`."""

    def _repr_html_(self) -> str | None:
        return html(self)
