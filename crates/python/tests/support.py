from pathlib import Path

from rdflib import RDF, RDFS, XSD, Dataset, Graph, Namespace

EX = Namespace("http://example.org/")
PREFIXES = f"PREFIX : <{EX}> PREFIX rdf: <{RDF}> PREFIX rdfs: <{RDFS}> PREFIX xsd: <{XSD}>\n"


def graph(turtle):
    return Graph().parse(data=PREFIXES + turtle, format="turtle")


def triples(turtle):
    return set(graph(turtle))


def dataset(trig):
    made = Dataset()
    made.parse(data=PREFIXES + trig, format="trig")
    return made


def save(name, turtle):
    Path(name).write_text(PREFIXES + turtle)
    return name
