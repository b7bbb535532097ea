"""The paper's Algorithm 2: counterexample-guided synthesis of a policy."""
