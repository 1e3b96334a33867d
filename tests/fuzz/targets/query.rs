//! From a query's text to its answer: nothing panics or outlasts its timeout, an error has its
//! place, and what is written can be read back.
#![no_main]

use std::sync::LazyLock;
use std::time::Duration;

use rdfs_reasoner::{
    Closure, ErrorKind, Input, QueryOptions, QueryResults, ReadOptions, Reasoner, ResultsFormat,
    ResultsOptions, Rules,
};

const DATA: &str = r#"
    PREFIX : <http://example.org/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
    :a a :C ; :p :b, 1, 02, 1.5, 1e0, "NaN"^^xsd:float, "x", "é\n"@en--rtl, true, "x"^^xsd:int .
    :b :p :a ; :q ( 1 :a ), <<( :a :p <<( _:x :p 1 )>> )>>, "P1M"^^xsd:duration .
    :g { :a :q "2024-02-29T24:00:00Z"^^xsd:dateTime, "-0001-01-01"^^xsd:date ~ :r }
"#;

static CLOSURE: LazyLock<Closure> = LazyLock::new(|| {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap();
    let mut reasoner = Reasoner::new().with_rules(Rules::NONE);
    let options = ReadOptions::new().base("http://example.org/").unwrap();
    reasoner.load([Input::reader("data.trig", DATA.as_bytes())], &options).unwrap();
    reasoner.saturate().unwrap()
});

libfuzzer_sys::fuzz_target!(|text: &str| {
    let options = QueryOptions::new().timeout(Duration::from_millis(50));
    let query = match CLOSURE.prepare(text, &options) {
        Ok(query) => query,
        Err(error) => return assert!(error.location().is_some(), "{error}"),
    };
    query.warnings();
    let mut written = Vec::new();
    let outcome = query.run().and_then(|results| {
        let has_triples = matches!(results, QueryResults::Triples(_));
        let format = if has_triples { "ntriples".parse()? } else { ResultsFormat::Json };
        results.write(&mut written, &ResultsOptions::new().format(format).fold_lists(true))?;
        Ok(has_triples)
    });
    match outcome {
        Ok(true) => {
            let input = Input::reader("out.nt", written.as_slice());
            Reasoner::new().load([input], &ReadOptions::new()).unwrap();
        }
        Ok(false) => {
            let parsed = serde_json::from_slice::<serde_json::Value>(&written);
            assert!(parsed.err().is_none_or(|it| it.to_string().contains("recursion")));
        }
        Err(error) => {
            let kinds = [ErrorKind::Timeout, ErrorKind::Limit, ErrorKind::Unwritable];
            assert!(kinds.contains(&error.kind()), "{error}");
        }
    }
});
