//! Loads a file, and asks its closure in two ways: `cargo run --example query`.

use rdfs_reasoner::oxrdf::vocab::rdf;
use rdfs_reasoner::{Reasoner, Result, Rules};

fn main() -> Result<()> {
    let mut reasoner = Reasoner::new().with_rules(Rules::RHODF);
    reasoner.load_path("examples/gallery.ttl")?;
    let closure = reasoner.saturate()?;

    // A pattern takes terms of any kind, and `..` where any will do.
    let wave = closure.parse_term(":greatWave")?;
    for triple in closure.find(&wave, rdf::TYPE, ..) {
        println!("The Great Wave is a {}", triple.object);
    }

    for row in closure.select("SELECT ?work ?artist { ?work a :Artwork ; :carvedBy ?artist }")? {
        if let [Some(work), Some(artist)] = &row?[..] {
            println!("{artist} carved {work}");
        }
    }
    Ok(())
}
