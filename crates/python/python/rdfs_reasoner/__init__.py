"""A complete and fast RDFS reasoner.

`expand` and `saturate` work on rdflib graphs. `Closure` and `load`, which reads files, give a
closure to look into, to question, to update and to write. Options are named as the flags of the
`rdfs` program are. Long work releases the GIL, and stops on Ctrl-C.
"""

from ._answers import Change, Class, Classes, Entailment, Finding, Proof, Report, Step
from ._closure import Closure, load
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
    "saturate",
]
