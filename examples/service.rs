//! Shares a closure between threads, one of which updates it: `cargo run --example service`.

use std::error::Error;
use std::sync::RwLock;
use std::thread;

use rdfs_reasoner::oxrdf::vocab::rdf;
use rdfs_reasoner::oxrdf::{NamedNode, Triple};
use rdfs_reasoner::{Reasoner, Rules};

fn main() -> Result<(), Box<dyn Error>> {
    let mut reasoner = Reasoner::new().with_rules(Rules::RHODF);
    reasoner.load_path("examples/gallery.ttl")?;
    let closure = reasoner.saturate()?;
    let (woodcut, artwork) = (closure.parse_term(":Woodcut")?, closure.parse_term(":Artwork")?);

    // Questions need `&Closure` and updates `&mut Closure`, so a reader never sees half an update.
    let shared = RwLock::new(closure);
    let count = |class| shared.read().unwrap().instances_of(class).count();
    thread::scope(|threads| {
        let reader = threads.spawn(|| (0..1000).map(|_| count(&artwork)).is_sorted());
        for number in 1..=3 {
            let work = NamedNode::new(format!("https://example.org/view{number}"))?;
            let arrival = Triple::new(work, rdf::TYPE, woodcut.clone());
            let change = shared.write().unwrap().add([arrival])?;
            println!("one triple came, and {} now hold", change.added().count());
        }
        println!("the reader never saw the count fall: {}", reader.join().unwrap());
        println!("there are {} artworks", count(&artwork));
        Ok(())
    })
}
