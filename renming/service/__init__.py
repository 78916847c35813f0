"""The catalogue's rules and workflows. `catalogue.py` lists the services and wires them up."""

import sys

from renming.service.moved import MovedModules

sys.meta_path.append(MovedModules())
