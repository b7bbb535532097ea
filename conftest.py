"""Hypothesis profiles: `ci` is the default, and `pytest --hypothesis-profile=long` searches afresh and for longer."""

from hypothesis import HealthCheck, settings

# The health checks and the deadline depend on the machine's speed.
settings.register_profile(
    "ci", max_examples=70, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("long", settings.get_profile("ci"), max_examples=3000, derandomize=False, print_blob=True)
settings.load_profile("ci")
