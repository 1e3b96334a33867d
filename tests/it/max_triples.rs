//! A limit on statements stops the rules early, but never a run that keeps within it.

use std::io::sink;

use proptest::prelude::*;
use rdfs_reasoner::{ErrorKind, GraphMode, Input, ReadOptions, WriteOptions};

use crate::naive::to_turtle;
use crate::strategies::{rules, tangle};
use crate::support::*;

fn chain(predicate: &str, length: u32) -> String {
    (0..length).map(|n| format!(":n{n} {predicate} :n{} .\n", n + 1)).collect()
}

/// Closing either chain would take gigabytes.
#[test]
fn a_closure_of_billions_is_refused_before_it_is_made() {
    let options = WriteOptions::new().max_triples(150_000).skip_trivial(true);
    for predicate in ["rdfs:subClassOf", "rdfs:subPropertyOf"] {
        let text = chain(predicate, 100_000);
        let mut in_memory = reasoner("full");
        load(&mut in_memory, &text);
        assert_says(&in_memory.saturate_for(&options).unwrap_err(), &["at least 150001"]);

        let text = turtle(&text);
        let input = [Input::reader("chain.ttl", text.as_bytes())];
        let streamed = reasoner("full").stream(input, &ReadOptions::new()).write(sink(), &options);
        assert_says(&streamed.unwrap_err(), &["at least 150001"]);
    }
}

#[test]
fn what_follows_from_the_schema_alone_does_not_count() {
    let mut reasoner = reasoner("rhodf");
    let schema = turtle(&chain("rdfs:subClassOf", 1000));
    reasoner.load_schema([Input::reader("s.ttl", schema.as_bytes())], &ReadOptions::new()).unwrap();
    load(&mut reasoner, ":x a :n0 .");
    let options = WriteOptions::new().max_triples(1001);
    assert_eq!(reasoner.saturate_for(&options).unwrap().count(&options).unwrap(), 1001);
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_limit_is_exact(graph in tangle(), rules in rules(), leaves_out: [bool; 3], is_separate: bool) {
        let options = WriteOptions::new().inferred_only(leaves_out[0]).skip_trivial(leaves_out[1]).skip_anonymous(leaves_out[2]);
        let count = |options: WriteOptions| {
            let mode = if is_separate { GraphMode::Separate } else { GraphMode::Union };
            let mut reasoner = reasoner(&rules.to_string()).with_graph_mode(mode);
            load(&mut reasoner, &format!(":g {{ {} }} :h {{ :a a :b }}", to_turtle(&graph)));
            reasoner.saturate_for(&options).and_then(|closure| closure.count(&options)).map_err(|error| error.kind())
        };
        let all = count(options.clone()).unwrap();
        prop_assert_eq!(count(options.clone().max_triples(all)), Ok(all));
        prop_assert!(all == 0 || count(options.max_triples(all - 1)) == Err(ErrorKind::Limit));
    }
}
