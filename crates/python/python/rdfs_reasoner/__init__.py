"""A complete and fast RDFS reasoner.

`expand` and `saturate` work on rdflib graphs. `Closure` and `load`, which reads files, give a
closure to look into, to question, to update and to write. Options are named as the flags of the
`rdfs` program are. Long work releases the GIL, and stops on Ctrl-C.
"""

import os as _os

from . import _native
from ._answers import Change, Class, Classes, Entailment, Finding, Proof, Report, Step
from ._closure import Closure, load, loads
from ._graphs import expand, saturate
from ._native import VERSION

__version__: str = VERSION
__all__ = [
    "Change",
    "Class",
    "Classes",
    "Closure",
    "Entailment",
    "Finding",
    "Proof",
    "Report",
    "Step",
    "expand",
    "load",
    "loads",
    "saturate",
]

if hasattr(_os, "register_at_fork"):
    _os.register_at_fork(
        before=_native.before_fork,
        after_in_parent=_native.after_fork_in_parent,
        after_in_child=_native.after_fork_in_child,
    )
