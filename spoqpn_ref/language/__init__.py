"""The model language: from TOML or JSON text to validated, immutable values, or to a message that says what to fix."""
