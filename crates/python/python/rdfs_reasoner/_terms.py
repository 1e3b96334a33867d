"""Makes rdflib's terms with exactly the given text. Only the native module imports this."""

from rdflib import BNode, Literal, URIRef

__all__ = ["BNode", "Literal", "URIRef", "literal", "node"]

# The classes' own constructors would log a warning for each IRI that they find odd.
node = str.__new__


def literal(text: str, language: str | None, datatype: str | None) -> Literal:
    made = Literal(text, datatype=datatype, normalize=False)
    if str(made) != text:
        # rdflib tidies the white space of some datatypes, even when told not to normalize.
        tidied, made = made, str.__new__(Literal, text)
        made._datatype, made._value, made._ill_typed = tidied.datatype, tidied.value, True
    # Its constructor refuses a base direction.
    made._language = language
    return made
