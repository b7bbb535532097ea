"""The extension for ZX proofs, which docs/zx.md describes.

`diagrams` builds graph-like diagrams with an exact scalar, and has the three rules. `proofs` ties each proof to a
claimed term and to a configuration, and replays its steps on the diagrams of both.
"""

from .proofs import check_zx

__all__ = ["check_zx"]
