"""Place/transition nets in PNML."""
