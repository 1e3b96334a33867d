use proptest::prelude::*;
use proptest::sample::{Index, select};
use rdfs_reasoner::oxrdf::vocab::rdf;
use rdfs_reasoner::oxrdf::{Literal, NamedNode, Term, Triple, TripleRef};
use rdfs_reasoner::{
    Cancellation, Change, Closure, ErrorKind, GraphMode, Input, QueryResults, ReadOptions,
    Reasoner, Rules, Semantics, WriteOptions,
};

use crate::naive::{self, Graph, to_lines, to_turtle};
use crate::naive_owl::OWL;
use crate::strategies::{ground, hierarchy, rules, tangle};
use crate::support::{Lines, closure, lines, load, quads, reasoner, seeded, turtle, written};

fn triples(text: &str) -> Vec<Triple> {
    quads(text).into_iter().map(Triple::from).collect()
}

fn update(closure: &mut Closure, added: &str, removed: &str) -> [Lines; 2] {
    listed(&closure.update(&triples(added), &triples(removed)).unwrap())
}

fn listed(change: &Change) -> [Lines; 2] {
    [
        change.added().map(|it| it.to_string()).collect(),
        change.removed().map(|it| it.to_string()).collect(),
    ]
}

fn all(closure: &Closure) -> Lines {
    let all = Lines::from_iter(closure.iter().map(|triple| triple.to_string()));
    assert_eq!(closure.len(), all.len() as u64);
    all
}

fn close(trig: &str, schema: Option<&Graph>, rules: Rules, mode: GraphMode) -> Closure {
    let mut reasoner = Reasoner::new().with_rules(rules).with_graph_mode(mode);
    let text = schema.map(|schema| turtle(&to_turtle(schema)));
    let inputs = text.iter().map(|text| Input::reader("s.ttl", text.as_bytes()));
    reasoner.load_schema(inputs, &ReadOptions::new()).unwrap();
    load(&mut reasoner, trig);
    reasoner.saturate().unwrap()
}

/// Triples to add, and picks among the asserted triples and among all that hold.
type Step = (Graph, Vec<Index>, Vec<Index>);

fn steps() -> impl Strategy<Value = Vec<Step>> {
    let some = (tangle(), 0..4usize)
        .prop_map(|(graph, step)| graph.into_iter().skip(step).step_by(4).collect());
    let picks = |most| prop::collection::vec(any::<Index>(), 0..most);
    prop::collection::vec((some, picks(5), picks(3)), 1..6)
}

fn pick(from: &Graph, picks: &[Index]) -> Graph {
    let from = Vec::from_iter(from);
    picks.iter().filter(|_| !from.is_empty()).map(|at| (*at.get(&from)).clone()).collect()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_updates_give_a_fresh_closure(mut data in tangle(), schema in prop::option::weighted(0.3, ground()), rules in rules(), steps in steps()) {
        let mut closure = close(&to_turtle(&data), schema.as_ref(), rules, GraphMode::Union);
        let expected = |data: &Graph| naive::closure(&(data | &schema.clone().unwrap_or_default()), rules);
        let mut before = expected(&data);
        for (mut added, asserted, holding) in steps {
            let (to_add, to_remove) = holding.split_at(holding.len() / 2);
            added.extend(pick(&before, to_add));
            let removed = &pick(&data, &asserted) | &pick(&before, to_remove);
            let change = update(&mut closure, &to_turtle(&added), &to_turtle(&removed));

            data = &(&data - &removed) | &added;
            let after = expected(&data);
            prop_assert_eq!(all(&closure), to_lines(&after));
            prop_assert_eq!(change, [to_lines(&(&after - &before)), to_lines(&(&before - &after))]);
            let output = naive::output(&data, schema.as_ref(), rules, [true, false, false]);
            prop_assert_eq!(written(&closure, &WriteOptions::new().inferred_only(true)), to_lines(&output));
            before = after;
        }
        for triple in closure.iter().step_by(5) {
            prop_assert!(closure.explain(&triple).is_some(), "no proof of {triple}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn new_links_carry_the_data_of_a_whole_hierarchy(all_data in hierarchy(), rules in rules(), held_back in prop::collection::vec(any::<Index>(), 1..6)) {
        let added = pick(&all_data, &held_back);
        let mut closure = close(&to_turtle(&(&all_data - &added)), None, rules, GraphMode::Union);
        update(&mut closure, &to_turtle(&added), "");
        prop_assert_eq!(all(&closure), to_lines(&naive::closure(&all_data, rules)));
    }

    #[test]
    fn triples_leave_every_graph_and_enter_the_default_one(
        mut graphs in [tangle(), tangle(), tangle()],
        mode in select(&[GraphMode::Union, GraphMode::Separate, GraphMode::Merge][..]),
        rules in rules(),
        steps in steps(),
    ) {
        let trig = |graphs: &[Graph; 3]| {
            let [default, g, h] = graphs.each_ref().map(to_turtle);
            format!("{default} :g {{ {g} }} :h {{ {h} }}")
        };
        let mut closure = close(&trig(&graphs), None, rules, mode);
        for (number, (added, picks, _)) in steps.into_iter().enumerate() {
            let (before, removed) = (all(&closure), pick(&graphs.iter().flatten().cloned().collect(), &picks));
            let change = update(&mut closure, &to_turtle(&added), &to_turtle(&removed));
            graphs = graphs.map(|graph| &graph - &removed);
            graphs[0].extend(added);
            let fresh = close(&trig(&graphs), None, rules, mode);
            prop_assert_eq!(change, [&all(&fresh) - &before, &before - &all(&fresh)]);
            // Not each time, so that removals from the named graphs pile up.
            if number % 2 == 0 {
                prop_assert_eq!(written(&closure, &WriteOptions::new()), written(&fresh, &WriteOptions::new()));
            }
        }
    }
}

#[test]
fn a_cycle_does_not_hold_itself_up() {
    let mut closure = closure(":A rdfs:subClassOf :B . :B rdfs:subClassOf :A . :x a :A .", "rdfs9");
    assert_eq!(update(&mut closure, "", ":x a :A ."), [lines(""), lines(":x a :A, :B .")]);
}

#[test]
fn a_triple_that_still_follows_becomes_inferred() {
    let mut closure = closure(":A rdfs:subClassOf :B . :x a :A, :B .", "rhodf");
    assert!(closure.update([], &triples(":x a :B .")).unwrap().is_empty());
    assert_eq!(Vec::from_iter(closure.inferred()), triples(":x a :B ."));
    let proof = closure.explain(&triples(":x a :B .")[0]).unwrap();
    assert_eq!(proof.steps().last().unwrap().rule(), "rdfs9");
}

#[test]
fn the_axioms_of_a_membership_property_go_with_its_last_use() {
    let mut closure = closure(":s rdf:_7 :a . :t :says <<( :u rdf:_7 :b )>> .", "full");
    let about_7 =
        |closure: &Closure| all(closure).iter().filter(|line| line.contains("#_7>")).count();
    let before = about_7(&closure);
    update(&mut closure, "", ":s rdf:_7 :a .");
    assert_eq!(about_7(&closure), before - 1);
    update(&mut closure, "", ":t :says <<( :u rdf:_7 :b )>> .");
    assert_eq!(all(&closure), all(&Reasoner::new().saturate().unwrap()));
}

/// The chains make the closure many times its input, so that individuals are decided in bulk.
fn deep_schema() -> String {
    let link = |n| format!(":C{n} rdfs:subClassOf :C{0} . :p{n} rdfs:subPropertyOf :p{0} .", n + 1);
    String::from_iter((0..12).map(link))
}

fn facts_of_individuals() -> impl Strategy<Value = Vec<String>> {
    let fact = (0..4usize, 0..4, 0..12, 0..12, 0..16).prop_map(|(x, y, m, n, kind)| match kind {
        0..3 => format!(":x{x} a :C{m} ."),
        3..7 => format!(":x{x} :p{m} :x{y} ."),
        7 => format!(":p{m} rdfs:domain :C{n} ; rdfs:range :C{m} ."),
        8 => format!(":C{m} owl:onProperty :p{n} ; owl:allValuesFrom :C{} .", m / 2),
        9 => format!(":C{m} owl:onProperty :p{n} ; owl:someValuesFrom :C{n} ."),
        10 => format!(":p{m} owl:inverseOf :p{n} ."),
        11 => format!(":p{m} a owl:TransitiveProperty ."),
        12 => format!(":x{x} owl:sameAs :x{y} ."),
        13 => format!(":C{m} owl:onProperty :p{n} ; owl:hasValue :x{x} ."),
        14 => format!(":p{m} owl:propertyChainAxiom :l{n} . :l{n} rdf:first :p{n} ; rdf:rest :e . :e rdf:first :p11 ; rdf:rest () ."),
        _ => format!(":p12 rdfs:subPropertyOf {} .", ["rdf:type", "rdfs:subClassOf", "rdfs:range", ":x0"][x]),
    });
    prop::collection::vec(fact, 4..14)
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn individuals_under_a_deep_hierarchy_lose_what_they_should(facts in facts_of_individuals(), rules in select(vec!["rhodf", "full", "owl-rl"])) {
        let text = |facts: &[String]| format!("{OWL}{}", facts.concat());
        let close = |facts| closure(&format!("{} {}", text(facts), deep_schema()), rules);
        let mut changing = close(&facts);
        for start in 1..4 {
            // A triple that another fact states too stays.
            let rest = triples(&text(&facts[start..]));
            let mut removed = triples(&text(&facts[start - 1..start]));
            removed.retain(|triple| !rest.contains(triple));
            changing.update([], &removed).unwrap();
            prop_assert_eq!(all(&changing), all(&close(&facts[start..])));
        }
    }
}

/// So many triples are near the withdrawn ones that threads share them.
#[test]
fn many_individuals_lose_at_once_what_they_should() {
    let schema = format!(
        "{OWL} {} :p3 rdfs:domain :C2 . :p9 rdfs:range :C7 . :q owl:inverseOf :p10 .
        :C1 owl:onProperty :p11 ; owl:someValuesFrom :C8 . :part a owl:TransitiveProperty .
        :far owl:propertyChainAxiom ( :p5 :part ) .",
        deep_schema()
    );
    let fact = |n: usize| match n % 4 {
        0 => format!(":x{} :part :x{} .", n % 301, n % 301 / 3),
        _ => format!(":x{} :p{} :x{} .", n % 301, n % 11, n * 7 % 293),
    };
    let facts = |range: std::ops::Range<usize>| String::from_iter(range.map(fact));
    for rules in ["full", "owl-rl"] {
        let mut reasoner = reasoner(rules).with_threads(3.try_into().unwrap());
        load(&mut reasoner, &format!("{schema} {}", facts(0..1200)));
        let mut changing = reasoner.saturate().unwrap();
        update(&mut changing, "", &facts(0..40));
        assert!(all(&changing) == all(&closure(&format!("{schema} {}", facts(40..1200)), rules)));
    }
}

/// Large enough for patched tables and indexes, and for a retraction that gives up.
#[test]
fn a_large_closure_follows_small_and_large_changes() {
    let fact = |n: usize| {
        format!(":x{n} :p{} :x{} ; :name \"{n}\" ; a :C{} .\n", n % 40, n * 7 % 3000, n % 50)
    };
    let mut schema = String::from(":p0 rdfs:range :C0 . :p1 rdfs:domain :C1 .\n");
    schema.extend((0..50).map(|n| {
        format!(":p{n} rdfs:subPropertyOf :q . :C{n} rdfs:subClassOf :C{} .\n", 50 + n % 3)
    }));
    let top = ":q rdfs:subPropertyOf :r ; rdfs:range :Top .";
    let facts = |range: std::ops::Range<usize>| range.map(fact).collect::<String>();
    let mut changing = closure(&format!("{schema} {top} {}", facts(0..3000)), "full");
    for step in 0..60 {
        let (start, end) = (step * 5, 3000 + step * 5);
        update(&mut changing, &facts(end..end + 5), &facts(start..start + 5));
    }
    let fresh = closure(&format!("{schema} {top} {}", facts(300..3300)), "full");
    assert_eq!(written(&changing, &WriteOptions::new()), all(&fresh));

    let without_top = all(&closure(&format!("{schema} {}", facts(300..3300)), "full"));
    assert_eq!(update(&mut changing, "", top), [lines(""), &all(&fresh) - &without_top]);
    assert_eq!(all(&changing), without_top);
}

/// Such a table is searched by object through filters, which must learn of what is added.
#[test]
fn a_triple_added_to_a_long_table_keeps_up_what_follows_from_it() {
    let fact = |n: usize| format!(":s{n} :p :o{n} .\n");
    let data = |facts: String| closure(&format!(":p rdfs:range :C . {facts}"), "rhodf");
    let mut changing = data((0..20_000).map(fact).collect());
    for n in (0..20_000).step_by(4000) {
        let other = format!(":t{n} :p :o{n} .");
        update(&mut changing, &other, "");
        assert_eq!(update(&mut changing, "", &fact(n)), [lines(""), lines(&fact(n))]);
        assert_eq!(update(&mut changing, "", &other)[1], lines(&format!("{other} :o{n} a :C .")));
    }
    update(&mut changing, "", &String::from_iter((0..20_000).step_by(2).map(fact)));
    assert_eq!(all(&changing), all(&data((1..20_000).step_by(2).map(fact).collect())));
}

#[test]
fn a_change_may_have_far_more_triples_than_terms() {
    let link = |n: usize| format!(":C{n} rdfs:subClassOf :C{} .\n", n + 1);
    let mut closure =
        closure(&String::from_iter((0..300).filter(|&n| n != 150).map(link)), "rhodf");
    let across = (0..=150).flat_map(|low| (151..=300).map(move |high| (low, high)));
    let across = across.map(|(low, high)| format!(":C{low} rdfs:subClassOf :C{high} .\n"));
    let across = lines(&String::from_iter(across));
    assert_eq!(update(&mut closure, &link(150), ""), [across.clone(), lines("")]);
    assert_eq!(update(&mut closure, "", &link(150)), [lines(""), across]);
}

/// More triples than are interned at once, with triple terms here and there among them.
#[test]
fn a_long_update_has_each_of_its_triples() {
    let node = |n: usize| NamedNode::new_unchecked(format!("urn:{n}"));
    let triple = |n: usize| {
        let object: Term = match n % 1000 {
            0 => Triple::new(node(n), rdf::VALUE, node(n + 1)).into(),
            _ if n.is_multiple_of(3) => Literal::from(format!("\"{}\"", n % 500)).into(),
            _ => node(n * 7 % 9000).into(),
        };
        Triple::new(node(n / 4), node(n % 4), object)
    };
    let many = Vec::from_iter((0..110_000).map(triple));
    let mut closure = Reasoner::new().with_rules(Rules::NONE).saturate().unwrap();
    closure.update(&many, []).unwrap();
    assert_eq!(all(&closure), many.iter().map(Triple::to_string).collect());
    closure.update([], &many[1..]).unwrap();
    assert_eq!(Vec::from_iter(closure.iter()), many[..1]);
}

#[test]
fn terms_that_come_and_go_leave_nothing_behind() {
    let kept = ":g { :p rdfs:range :C . :a :p <<( :b :p \"kept\" )>> }";
    let mut changing = closure(kept, "full");
    let long = "x".repeat(5000);
    let fact =
        |n: usize| format!("_:n{n} rdf:_{} <<( :x{n} :p \"{n}{long}\" )>> ; :p :y{n} .", n + 2);
    let first = changing.update(&triples(&fact(0)), []).unwrap();
    let listed_at_once = listed(&first);
    for n in 0..100 {
        update(&mut changing, &fact(n + 1), &fact(n));
    }
    let fresh = closure(&format!("{kept} {}", fact(100)), "full");
    assert_eq!(written(&changing, &WriteOptions::new()), written(&fresh, &WriteOptions::new()));
    assert!(changing.check(&Semantics::new()).unwrap().is_consistent());
    assert_eq!(listed(&first), listed_at_once);
}

#[test]
fn a_failed_update_changes_nothing() {
    let mut closure = closure(":A rdfs:subClassOf :B . :x a :A .", "full");
    let (before, removed, mut added) = (all(&closure), triples(":x a :A ."), triples(":y a :A ."));
    let cancellation = Cancellation::new();
    cancellation.cancel();
    let cancelled = cancellation.watch(|| closure.update(&added, &removed));
    assert_eq!(cancelled.unwrap_err().kind(), ErrorKind::Cancelled);

    let node = NamedNode::new_unchecked("urn:n");
    let nest = |object: Term| Triple::new(node.clone(), rdf::VALUE, object);
    added.push((0..1001).fold(nest(Literal::from(1).into()), |inner, _| nest(inner.into())));
    assert_eq!(closure.update(&added, &removed).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(all(&closure), before);
}

#[test]
fn queries_and_members_see_the_new_state() {
    let mut closure = closure(":g { :s rdf:_1 :a ; rdf:_2 :b }", "full");
    update(&mut closure, ":s rdf:_1 :c .", ":s rdf:_1 :a .");
    let members = closure.members(&closure.parse_term(":s").unwrap()).unwrap().unwrap();
    assert_eq!(
        Vec::from_iter(members.iter().map(|it| it.term().to_string())),
        ["<urn:x:c>", "<urn:x:b>"]
    );
    let asks = |query| matches!(closure.query(query).unwrap(), QueryResults::Boolean(true));
    assert!(asks("ASK { :s rdfs:member :c . GRAPH :g { :s ?p :b } }"));
    assert!(!asks(
        "ASK { { :s ?p :a } UNION { GRAPH ?g { :s ?p :a } } UNION { GRAPH ?g { :s ?p :c } } }"
    ));
}

#[test]
fn an_added_term_that_no_syntax_has_is_not_written() {
    let (mut closure, odd) = (closure("", "none"), NamedNode::new_unchecked("relative"));
    closure.update([TripleRef::new(&odd, rdf::VALUE, &odd)], []).unwrap();
    let error = closure.write(Vec::new(), &WriteOptions::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unwritable);
}

#[test]
fn entailment_does_not_depend_on_the_order_of_ids() {
    let inner = "<<( :s :q \"01\"^^xsd:integer )>>";
    let junk: String = (0..20).map(|n| format!(":junk{n} :p :o .")).collect();
    let mut closure = closure(":x :v 1 .", "full");
    update(&mut closure, &junk, "");
    update(&mut closure, &format!(":a :p {inner} ."), "");
    // Enough new text that the next update frees the junk's ids, and takes them.
    update(&mut closure, &format!(":x :v \"{}\" .", "x".repeat(100_000)), &junk);
    let outer = format!(":b :p <<( :s :r {inner} )>> .");
    update(&mut closure, &outer, "");
    assert!(closure.entails(&triples(&outer), &Semantics::new()).unwrap().holds());
}
