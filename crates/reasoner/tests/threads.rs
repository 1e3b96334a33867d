//! In a process of its own, since any other test would start rayon's global pool.
#![cfg(feature = "sparql")]

use std::io::sink;
use std::num::NonZeroUsize;

use rdfs_reasoner::{
    Input, ReadOptions, Reasoner, Result, ResultsOptions, Semantics, WriteOptions,
};

#[test]
fn a_chosen_number_of_threads_does_all_the_work() -> Result<()> {
    let member =
        |n| format!("<urn:s> <http://www.w3.org/1999/02/22-rdf-syntax-ns#_{n}> _:m{n} .\n");
    // Out of order, so that sorting them is work to share.
    let text: String = (1..6_007).map(|n| n * 1234 % 6_007).map(member).collect();
    let input = || [Input::reader("a.nt", text.as_bytes())];
    let reasoner = || Reasoner::new().with_threads(NonZeroUsize::MIN);
    reasoner().stream(input(), &ReadOptions::new()).write(sink(), &WriteOptions::new())?;

    let mut reasoner = reasoner();
    reasoner.load(input(), &ReadOptions::new())?;
    let mut closure = reasoner.saturate()?;
    let (container, triple) =
        (closure.parse_term("<urn:s>")?, closure.parse_triple("<urn:s> rdfs:member _:m7")?);
    assert_eq!(closure.container(&container).unwrap().iter().len(), 6_006);
    for member in closure.container(&container).unwrap().iter().take(100) {
        let member = member.term();
        assert_eq!(closure.triples_for_pattern(None, None, Some(member.as_ref())).count(), 2);
    }
    closure.query("CONSTRUCT WHERE { ?s ?p ?o }")?.write(sink(), &ResultsOptions::new())?;
    assert!(closure.explain(&triple).is_some());
    assert!(closure.entails([&triple], &Semantics::new())?.holds());
    assert!(closure.check(&Semantics::new())?.is_consistent());
    closure.update([&triple], [])?;
    closure.write(sink(), &WriteOptions::new().sort(true))?;

    assert!(rayon::ThreadPoolBuilder::new().build_global().is_ok(), "the global pool was started");
    Ok(())
}
