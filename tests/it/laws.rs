use proptest::prelude::*;
use rdfs_reasoner::{Closure, Input, ReadOptions, Reasoner, Rules, WriteOptions};

use crate::naive::{self, Graph, to_lines, to_turtle};
use crate::naive_owl::OWL;
use crate::strategies::{ground, rules, tangle};
use crate::support::{Lines, closure, lines, load, quads, seeded, turtle, written};

fn close(text: &str, rules: Rules) -> Closure {
    let mut reasoner = Reasoner::new().with_rules(rules);
    load(&mut reasoner, text);
    reasoner.saturate().unwrap()
}

fn all(text: &str, rules: Rules) -> Lines {
    written(&close(text, rules), &WriteOptions::new())
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_closure_is_the_naive_one(graph in tangle(), rules in rules()) {
        prop_assert_eq!(all(&to_turtle(&graph), rules), to_lines(&naive::closure(&graph, rules)));
    }

    #[test]
    fn the_options_leave_out_what_they_say(data in tangle(), schema in prop::option::of(ground()), rules in rules(), flags: [bool; 3]) {
        let mut reasoner = Reasoner::new().with_rules(rules);
        let text = schema.as_ref().map(|schema| turtle(&to_turtle(schema)));
        reasoner.load_schema(text.iter().map(|text| Input::reader("s.ttl", text.as_bytes())), &ReadOptions::new()).unwrap();
        load(&mut reasoner, &to_turtle(&data));
        let closure = reasoner.saturate().unwrap();
        let options = WriteOptions::new().inferred_only(flags[0]).skip_trivial(flags[1]).skip_anonymous(flags[2]);
        prop_assert_eq!(written(&closure, &options), to_lines(&naive::output(&data, schema.as_ref(), rules, flags)));

        let everything = naive::closure(&(&data | &schema.unwrap_or_default()), rules);
        prop_assert_eq!(closure.len(), everything.len() as u64);
        prop_assert_eq!(Lines::from_iter(closure.iter().map(|triple| triple.to_string())), to_lines(&everything));
    }

    #[test]
    fn closing_is_idempotent(graph in tangle(), rules in rules()) {
        let once = all(&to_turtle(&graph), rules);
        prop_assert_eq!(all(&once.iter().map(|line| format!("{line} .\n")).collect::<String>(), rules), once);
    }

    #[test]
    fn closing_is_monotone(graph in tangle(), more in tangle(), rules in rules()) {
        prop_assert!(all(&to_turtle(&graph), rules).is_subset(&all(&to_turtle(&(&graph | &more)), rules)));
    }

    #[test]
    fn order_does_not_matter(triples in tangle().prop_map(Vec::from_iter).prop_shuffle(), rules in rules()) {
        prop_assert_eq!(all(&to_turtle(&triples), rules), all(&to_turtle(&Graph::from_iter(triples.clone())), rules));
    }

    #[test]
    fn a_pattern_finds_what_a_filter_finds(graph in tangle(), bound: [bool; 3]) {
        let closure = close(&to_turtle(&graph), Rules::FULL);
        for probe in quads(&to_turtle(graph.iter().take(3))) {
            let (s, p, o) = (bound[0].then(|| probe.subject.as_ref()), bound[1].then(|| probe.predicate.as_ref()), bound[2].then(|| probe.object.as_ref()));
            let expected = closure.iter().filter(|t| {
                s.is_none_or(|s| s == t.subject.as_ref()) && p.is_none_or(|p| p == t.predicate) && o.is_none_or(|o| o == t.object.as_ref())
            });
            let sorted = |mut lines: Vec<String>| { lines.sort(); lines };
            let found = closure.triples_for_pattern(s, p, o).map(|triple| triple.to_string());
            prop_assert_eq!(sorted(found.collect()), sorted(expected.map(|triple| triple.to_string()).collect()));
        }
    }
}

/// Large enough that the sets are bitmaps, with cycles, and with edges that come in a later round.
#[test]
fn a_large_tangled_hierarchy_is_the_naive_one() {
    let mut graph =
        Graph::from([naive::triple([":under", "rdfs:subPropertyOf", "rdfs:subClassOf"])]);
    graph.insert(naive::triple([":late", ":link", ":under"]));
    graph.insert(naive::triple([":link", "rdfs:subPropertyOf", "rdfs:subPropertyOf"]));
    for n in 0..140 {
        let link = ["rdfs:subClassOf", ":under", "rdfs:subClassOf", ":late"][n % 4];
        let above = if n == 100 { 95 } else { n + 1 };
        graph.insert(naive::triple([&format!(":C{n}"), link, &format!(":C{above}")]));
        graph.insert(naive::triple([&format!(":x{n}"), "rdf:type", &format!(":C{}", 135 + n % 3)]));
    }
    graph.insert(naive::triple([":C97", ":late", ":C101"]));
    assert_eq!(
        all(&to_turtle(&graph), Rules::RHODF),
        to_lines(&naive::closure(&graph, Rules::RHODF))
    );
}

/// Nearly all rows of such a hierarchy are complete as they stand, and only the rest are walked.
#[test]
fn a_few_long_paths_are_found_among_many_short_ones() {
    for (link, rules) in [("rdfs:subClassOf", "rdfs11"), (":p", "prp-trp"), ("a", "prp-trp")] {
        let edges = |pairs: &str| {
            String::from_iter(
                pairs.split(' ').map(|it| format!(":{} .", it.replace('>', &format!(" {link} :")))),
            )
        };
        let short = Vec::from_iter((0..200).map(|n| format!("leaf{n}>top{n}"))).join(" ");
        let property = link.replace("a", "rdf:type");
        let declaration = if rules == "prp-trp" {
            format!("{property} a owl:TransitiveProperty .")
        } else {
            String::new()
        };
        let given = format!(
            "{OWL} {declaration} {} {}",
            edges(&short),
            edges("a>b b>c c>d x>y y>x z>x z>z")
        );
        let inferred = written(&closure(&given, rules), &WriteOptions::new().inferred_only(true));
        assert_eq!(inferred, lines(&edges("a>c a>d b>d x>x y>y z>y")), "{link}");
    }
}
