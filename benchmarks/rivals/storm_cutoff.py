"""Prints the exact leakage of n links with the cut-off c, by Storm. A program of its own, so that it is timed whole.

The chain is reduced by hand to the age of each link, 0 for none, and to whether any pair is hit while it waits. Storm
lumps it by bisimulation, which stormpy offers for chains over rational functions.
"""

import sys
import tempfile
from fractions import Fraction
from pathlib import Path

import stormpy
from stormpy.transformations import perform_bisimulation

_LINK = """
module link{i}
  a{i} : [0..{c}+1];
  [slot] !done & a{i}>0 & a{i}<={c} -> (a{i}'=a{i}+1);
  [slot] !done & (a{i}=0 | a{i}>{c}) -> {g} : (a{i}'=1) + 1-{g} : (a{i}'=0);
endmodule
"""
_CHAIN = """
dtmc
formula done = {done};
module swap
  end : [0..2];
  [] done & end=0 -> {intact} : (end'=1) + 1-{intact} : (end'=2);
  [] end>0 -> true;
endmodule
"""


def intact(links: int, cutoff: int, first: str) -> Fraction:
    """The chance that no pair has been hit when all are there, if the first link succeeds with the chance `first`."""
    waited = "+".join(f"a{i}-1" for i in range(links))
    text = _CHAIN.format(done=" & ".join(f"a{i}>0" for i in range(links)), intact=f"pow(19/20, {waited})")
    text += "".join(_LINK.format(i=i, c=cutoff, g="1/2" if i else first) for i in range(links))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "cutoff.prism")
        path.write_text(text)
        program = stormpy.parse_prism_program(str(path))
    properties = stormpy.parse_properties("P=? [F end=1]", program)
    model = stormpy.build_model[stormpy.RationalFunction](program, properties)
    lumped = perform_bisimulation(model, properties)
    return Fraction(str(stormpy.model_checking(lumped, properties[0]).get_value(lumped.initial_states[0])))


def main() -> None:
    links, cutoff = map(int, sys.argv[1:])
    print(Fraction(3, 4) * abs(intact(links, cutoff, "1/2") - intact(links, cutoff, "1/4")))


if __name__ == "__main__":
    main()
