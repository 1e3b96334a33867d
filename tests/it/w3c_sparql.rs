//! The W3C's suites for SPARQL 1.0, 1.1 and 1.2 queries, in the folder `sparql` under `RDF_TESTS`.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use rdfs_reasoner::oxrdf::vocab::{rdf, xsd};
use rdfs_reasoner::oxrdf::{BlankNode, Graph, Literal, NamedNode, Quad, Term, TermRef};
use rdfs_reasoner::{
    Closure, ErrorKind, Input, QueryResults, ReadOptions, Reasoner, ResultsOptions,
};
use sparesults::{QueryResultsFormat, QueryResultsParser, SliceQueryResultsParserOutput};

use crate::support::*;
use crate::w3c::{WEB, assert_all_pass, items, root};

const UNION: &str = "it needs a default graph without the named graphs";
const UNKNOWN: &str = "it calls an unknown function, which is refused by name";

/// Each of these entries must fail, for the reason given.
const EXCEPTIONS: &[(&str, &str)] = &[
    ("algebra/join-combo-2", UNION),
    ("graph/dawg-graph-02 graph/dawg-graph-05 graph/dawg-graph-07 graph/dawg-graph-08", UNION),
    ("graph/dawg-graph-09 graph/dawg-graph-10b graph/dawg-graph-11", UNION),
    (
        "syntax-sparql1/syntax-expr-05 syntax-sparql1/syntax-order-05 syntax-sparql1/syntax-order-06",
        UNKNOWN,
    ),
    ("syntax-sparql2/syntax-function-01 syntax-sparql2/syntax-function-02", UNKNOWN),
    ("syntax-sparql2/syntax-function-03 syntax-sparql2/syntax-function-04", UNKNOWN),
    ("syntax-query/test_4", UNKNOWN),
    ("cast/cast-decimal csv-tsv-res/tsv03", "its result respells a number of the data"),
];

type Row = BTreeMap<String, Term>;

#[derive(Debug)]
enum Answer {
    Boolean(bool),
    Rows(Vec<Row>),
    Triples(Lines),
}

fn local(iri: &str) -> PathBuf {
    root().join(iri.strip_prefix(WEB).unwrap())
}

fn iri(term: TermRef<'_>) -> &str {
    let TermRef::NamedNode(node) = term else { panic!("{term} is no IRI") };
    node.as_str()
}

fn document(iri: &str) -> Closure {
    let mut reasoner = reasoner("none");
    reasoner.load([Input::path(local(iri))], &ReadOptions::new().base(iri).unwrap()).unwrap();
    reasoner.saturate().unwrap()
}

/// The values of the property with this local name.
fn values<'a>(graph: &'a Graph, node: TermRef<'a>, name: &str) -> Vec<TermRef<'a>> {
    let about = graph.iter().filter(|triple| TermRef::from(triple.subject) == node);
    about
        .filter(|it| it.predicate.as_str().rsplit('#').next() == Some(name))
        .map(|it| it.object)
        .collect()
}

/// The rules for an entry's entailment regime. `None` if it has only regimes that are not ours.
fn reasoner_for(manifest: &Graph, action: TermRef<'_>) -> Option<Reasoner> {
    let Some(&regime) = values(manifest, action, "entailmentRegime").first() else {
        return Some(reasoner("none"));
    };
    let regimes = [vec![regime], items(manifest, regime)].concat();
    let has = |name: &str| regimes.iter().any(|it| it.to_string().ends_with(&format!("/{name}>")));
    match () {
        () if has("RDFS") => Some(reasoner("full")),
        () if has("D") => Some(reasoner("full").with_datatypes("all".parse().unwrap())),
        () => has("RDF").then(|| reasoner("rdfD2")),
    }
}

/// The entry's default graph, and a named graph for each file that it or a `FROM` names.
fn dataset(manifest: &Graph, action: TermRef<'_>, query: &str, base: &str) -> String {
    let words = Vec::from_iter(query.split_whitespace());
    let from = words.windows(2).filter(|it| ["FROM", "NAMED"].contains(&&*it[0].to_uppercase()));
    let from = from.filter_map(|it| it[1].strip_prefix('<')?.strip_suffix('>'));
    let from = from.map(|name| format!("{}/{name}", base.rsplit_once('/').unwrap().0));
    let named: Lines = values(manifest, action, "graphData")
        .into_iter()
        .map(|it| iri(it).into())
        .chain(from)
        .collect();
    let files = values(manifest, action, "data").into_iter().map(|it| (iri(it), false));
    let files = files.chain(named.iter().map(|name| (name.as_str(), true)));
    let mut text = String::new();
    for (number, (name, is_named)) in files.enumerate() {
        for quad in document(name).quads(&Default::default()).unwrap() {
            let graph_name = if is_named {
                NamedNode::new_unchecked(name).into()
            } else {
                quad.graph_name.clone()
            };
            // Each file has its own blank nodes.
            text += &format!(" {} .\n", Quad { graph_name, ..quad })
                .replace(" _:", &format!(" _:f{number}"));
        }
    }
    text
}

fn parse_results(format: QueryResultsFormat, text: &[u8]) -> Answer {
    match QueryResultsParser::from_format(format).for_slice(text).unwrap() {
        SliceQueryResultsParserOutput::Boolean(answer) => Answer::Boolean(answer),
        SliceQueryResultsParserOutput::Solutions(rows) => Answer::Rows(
            rows.map(|row| {
                row.unwrap()
                    .iter()
                    .map(|(name, term)| (name.as_str().into(), term.clone()))
                    .collect()
            })
            .collect(),
        ),
    }
}

/// A graph, which in the suite for 1.0 may describe a table.
fn described(graph: &Graph) -> Answer {
    let is_table = |it: &rdfs_reasoner::oxrdf::TripleRef<'_>| {
        it.predicate == rdf::TYPE && it.object.to_string().ends_with("#ResultSet>")
    };
    let Some(table) = graph.iter().find(is_table).map(|it| it.subject.into()) else {
        return Answer::Triples(graph.iter().map(|triple| triple.to_string()).collect());
    };
    let text = |node, name| {
        values(graph, node, name)
            .first()
            .map(|it| Literal::try_from(it.into_owned()).unwrap().value().to_owned())
    };
    if let Some(answer) = text(table, "boolean") {
        return Answer::Boolean(answer == "true");
    }
    let mut rows = values(graph, table, "solution");
    rows.sort_by_key(|&row| text(row, "index").map(|it| it.parse::<u32>().unwrap()));
    let cell =
        |cell| (text(cell, "variable").unwrap(), values(graph, cell, "value")[0].into_owned());
    Answer::Rows(
        rows.into_iter()
            .map(|row| values(graph, row, "binding").into_iter().map(cell).collect())
            .collect(),
    )
}

/// A computed number may have any spelling, so those of the variables after `AS` are made alike.
fn respelled(mut row: Row, query: &str) -> Row {
    let words = Vec::from_iter(
        query.split(|c: char| c.is_whitespace() || c == ')').filter(|it| !it.is_empty()),
    );
    for pair in words.windows(2).filter(|pair| pair[0].eq_ignore_ascii_case("AS")) {
        if let Some(Term::Literal(literal)) = row.get_mut(&pair[1][1..])
            && [xsd::INTEGER, xsd::DECIMAL, xsd::FLOAT, xsd::DOUBLE].contains(&literal.datatype())
            && let Ok(number) = literal.value().parse::<f64>()
        {
            *literal = Literal::new_typed_literal(number.to_string(), literal.datatype());
        }
    }
    row
}

fn are_alike(found: Vec<Row>, expected: Vec<Row>, query: &str, is_lax: bool) -> bool {
    let [found, expected] = [found, expected].map(|rows| {
        let mut rows = Vec::from_iter(rows.into_iter().map(|row| respelled(row, query)));
        if is_lax {
            rows.sort_by_key(|row| format!("{row:?}"));
            rows.dedup();
        }
        rows
    });
    let as_graph = |rows: &[Row]| {
        let triples = rows.iter().flat_map(|row| {
            let node = BlankNode::default();
            let cells = row.iter().map(|(name, term)| format!("{node} <urn:{name}> {term}"));
            Vec::from_iter(cells.chain([format!("{node} <urn:is> <urn:row>")]))
        });
        up_to_labels(&triples.collect())
    };
    // Rows that tie may come in any order, and so may blank nodes.
    let order = query
        .rsplit_once("ORDER BY")
        .map(|it| it.1)
        .filter(|rest| !rest.contains('}'))
        .unwrap_or_default();
    let keys = |rows: &[Row]| {
        let is_key = |(name, term): &(&String, &Term)| {
            order.contains(&format!("?{name}")) && !term.to_string().contains("_:")
        };
        Vec::from_iter(
            rows.iter().flat_map(|row| row.iter().filter(is_key)).map(|(_, term)| term.clone()),
        )
    };
    as_graph(&found) == as_graph(&expected) && keys(&found) == keys(&expected)
}

fn run(
    manifest: &Graph,
    entry: TermRef<'_>,
    kind: &str,
    mut reasoner: Reasoner,
) -> Result<(), String> {
    let action = values(manifest, entry, "action")[0];
    let base = iri(*values(manifest, action, "query").first().unwrap_or(&action));
    let query = fs::read_to_string(local(base)).unwrap();
    let data = if kind.contains("Syntax") {
        String::new()
    } else {
        dataset(manifest, action, &query, base)
    };
    reasoner
        .load([Input::reader("data.nq", data.as_bytes())], &ReadOptions::new().base(base).unwrap())
        .unwrap();
    let closure = reasoner.saturate().unwrap();
    let results = match closure.query(&query) {
        Err(error) if kind.contains("Negative") && error.kind() == ErrorKind::Syntax => {
            return Ok(());
        }
        Ok(_) if kind.contains("Negative") => return Err("it was accepted".into()),
        results => results.map_err(|error| error.to_string())?,
    };
    let Some(&result) = values(manifest, entry, "result").first() else { return Ok(()) };
    let (result, extension) = (iri(result), iri(result).rsplit('.').next().unwrap());
    let (format, name) = match extension {
        "srx" => (QueryResultsFormat::Xml, "xml"),
        "tsv" => (QueryResultsFormat::Tsv, "tsv"),
        "csv" => (QueryResultsFormat::Csv, "csv"),
        _ => (QueryResultsFormat::Json, "json"),
    };
    let mut written = Vec::new();
    let found = match results {
        QueryResults::Triples(triples) => {
            Answer::Triples(triples.map(|it| it.unwrap().to_string()).collect())
        }
        results => {
            results
                .write(&mut written, &ResultsOptions::new().format(name.parse().unwrap()))
                .unwrap();
            if extension == "csv" {
                return same_csv(
                    &String::from_utf8(written).unwrap(),
                    &fs::read_to_string(local(result)).unwrap(),
                );
            }
            parse_results(format, &written)
        }
    };
    let expected = match extension {
        "srx" | "srj" | "tsv" => parse_results(format, &fs::read(local(result)).unwrap()),
        _ => described(&document(result).iter().collect()),
    };
    let why = format!("it gave {found:?}");
    let is_right = match (found, expected) {
        (Answer::Boolean(found), Answer::Boolean(expected)) => found == expected,
        (Answer::Triples(found), Answer::Triples(expected)) => {
            up_to_labels(&found) == up_to_labels(&expected)
        }
        (Answer::Rows(found), Answer::Rows(expected)) => are_alike(
            found,
            expected,
            &query,
            !values(manifest, entry, "resultCardinality").is_empty(),
        ),
        _ => false,
    };
    if is_right { Ok(()) } else { Err(why) }
}

/// CSV loses the kinds of terms, so it is compared as text, column by column.
fn same_csv(found: &str, expected: &str) -> Result<(), String> {
    let cells = |text: &str| {
        let rows = text.lines().map(|line| {
            line.split(',').map(|it| it.split("_:").next().unwrap().to_owned()).collect()
        });
        Vec::<Lines>::from_iter(rows)
    };
    if cells(found) == cells(expected) { Ok(()) } else { Err(format!("it gave {found}")) }
}

#[test]
#[ignore = "needs RDF_TESTS"]
fn the_query_suites_pass() {
    let mut outcomes = Vec::new();
    for version in ["sparql10", "sparql11", "sparql12"] {
        for folder in fs::read_dir(root().join("sparql").join(version)).unwrap() {
            let folder = folder.unwrap().file_name().into_string().unwrap();
            let name = format!("{WEB}sparql/{version}/{folder}/manifest.ttl");
            if !local(&name).exists() {
                continue;
            }
            let manifest: Graph = document(&name).iter().collect();
            let lists = manifest.iter().filter(|it| it.predicate.as_str().ends_with("#entries"));
            for entry in lists.flat_map(|list| items(&manifest, list.object)) {
                let kind = values(&manifest, entry, "type")[0].to_string();
                let is_query =
                    (kind.contains("Query") || kind.contains("Syntax") || kind.contains("CSV"))
                        && !kind.contains("Update")
                        && !["service", "syntax-fed"].contains(&&*folder)
                        && !folder.contains("update");
                let reasoner = is_query
                    .then(|| reasoner_for(&manifest, values(&manifest, entry, "action")[0]));
                if let Some(reasoner) = reasoner.flatten() {
                    let name = format!("{folder}/{}", iri(entry).rsplit('#').next().unwrap());
                    outcomes.push((name, run(&manifest, entry, &kind, reasoner)));
                }
            }
        }
    }
    assert_all_pass(outcomes, EXCEPTIONS);
}
