"""Lets `python3 -I -S auditor bundle.json` run from a copy of this folder."""

import sys

from spoqpn_audit.cli import main

sys.exit(main())
