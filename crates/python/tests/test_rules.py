"""OWL, and rules of one's own."""

import pytest
import rdfs_reasoner as rr
from rdflib import OWL
from support import EX, graph, save, triples

INVERSE = f":p <{OWL.inverseOf}> :q . :x :p :y ."


def test_owl_runs_only_when_asked_for():
    follows = (EX.y, EX.q, EX.x)
    assert follows not in rr.Closure(graph(INVERSE))
    assert follows in rr.saturate(graph(INVERSE), rules="rdfs-plus")
    assert rr.Closure(graph(INVERSE)).entails([follows], regime="owl-rl")


@pytest.mark.parametrize("wrap", [lambda path: path, lambda path: [path]])
def test_a_rule_file_gets_proofs_and_updates(wrap):
    rules = wrap(save("own.n3", "{ ?x :parent ?p . ?p :brother ?u } => { ?x :uncle ?u } ."))
    data, follows = ":a :parent :b . :b :brother :c .", (EX.a, EX.uncle, EX.c)
    assert follows in rr.load(save("a.ttl", data), rule_file=rules)
    expanded = graph(data)
    rr.expand(expanded, rules="none", rule_file=rules)
    assert set(expanded) == triples(data) | {follows}

    closure = rr.Closure(graph(data), rule_file=rules)
    assert closure.explain(follows).steps[-1].rule == "own.n3:2"
    assert follows in closure.update(remove=triples(":b :brother :c .")).removed


def test_a_contradiction_names_its_rule():
    report = rr.Closure(graph(f":x a <{OWL.Nothing}> ."), rules="owl-rl").check()
    assert not report and [finding.rule for finding in report.findings] == ["cls-nothing2"]


def test_a_bad_rule_file_is_an_error_with_its_line(tmp_path):
    path = tmp_path / "bad.n3"
    path.write_text("\n{ ?x <urn:p> ?y } => { ?x <urn:q> [] } .\n")
    with pytest.raises(ValueError, match=r"bad\.n3:2:.*blank node"):
        rr.Closure(rule_file=path)

    path.write_text("\n{ ?x <urn:p> } => { ?x <urn:q> ?x } .\n")
    with pytest.raises(SyntaxError) as raised:
        rr.Closure(rule_file=path)
    assert (raised.value.filename, raised.value.lineno) == (str(path), 2)

    with pytest.raises(TypeError, match="rule_file"):
        rr.Closure(rule_file=[graph("")])
