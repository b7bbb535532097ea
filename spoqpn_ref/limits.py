"""The stated limits, in one place. docs/limits.md explains each."""

MAX_NODES = 500_000
EDGES_PER_NODE = 16  # the limit on edges is this times that on nodes
BRANCHES_PER_NODE = 2  # the same for the branches that are worked out, each of which may be many edges
PASTS_PER_NODE = 28  # and for the causal pasts that nodes hold
MAX_EVENTS = 20_000
MAX_RESULT_EVENTS = 2_000_000
MAX_OUTCOMES = 65_536
MAX_QUBITS = 16_384
MAX_LOOP_NODES = 2_000  # unknowns of one linear solve, after lumping and sparse elimination
MAX_ISOMORPHISM_STEPS = 20_000

# The paulis engine.
MAX_PAULI_NODES = 125_000  # each costs several of the other engine's; it grows with the limit on nodes
MAX_ATTACKER_STRINGS = 2**20  # four for each qubit, times two for each bit
MAX_STEERING_BITS = 12  # written by one firing
MAX_VARIANTS = 4_096  # cases of the coins and results on which one firing's counters depend
MAX_AMPLITUDES = 2**16  # entries of a state vector; past that, a circuit is left to the Pauli strings
MAX_TERMS = 4_000_000  # in all; it grows with the limit on nodes
MAX_OPERATOR_TERMS = 2**17  # of one operator that is multiplied out
MAX_ROOTS = 256  # in one number
MAX_RECURRENCE = 64
MAX_PROBED_DEPTH = 256  # to which it looks for the end of the observations

# The difference of two posteriors shrinks to 2^c blocks of size 2^r.
MAX_BLOCK_QUBITS = 6  # r
MAX_PAULI_BITS = 20  # 2r + c
MAX_COEFFICIENTS = 2**21  # listed to shrink a difference whose terms span more than that
MAX_TIE_DIGITS = 128  # to which a leakage that may equal epsilon is narrowed
MAX_RADICAND_DIGITS = 50

# The evidence for the kernel.
MAX_FORMAL_NODES = 50_000
MAX_FORMAL_BRANCHES = 4_096  # of one firing, by the outcomes that it writes to bits
MAX_FORMAL_TERMS = 2_000_000
MAX_FORMAL_ROUNDS = 256  # after which a loop must be seen to shrink
MAX_FORMAL_BITS = 16_384  # to which a measurement is rounded
MAX_FORMAL_STEPS = 30_000_000  # of one exact factorization

# The best measurement.
MAX_MEASUREMENT_ENTRIES = 8_192  # n·2^(2r + c), for n values in 2^c blocks of size 2^r
MAX_MEASURED_QUBITS = 4  # r, for more than two values

# How many terms of a bundle get ZX proofs unless more are asked for.
ZX_TERMS = 64

MAX_ROUNDS = 200
MAX_HITTING_SETS = 10_000  # also the sets to hit
MAX_COMBINATIONS = 32  # restrictions of several transitions that one round tries in vain

MAX_POINTS = 100_000  # of a sweep
MAX_DEGREE = 2_000  # of a formula


def pauli_nodes(max_nodes: int) -> int:
    """The paulis engine's limit on nodes, given `--max-nodes`."""
    return min(max_nodes, MAX_PAULI_NODES * max(max_nodes, MAX_NODES) // MAX_NODES)
