//! The query operation of the [SPARQL 1.1 Protocol](https://www.w3.org/TR/sparql11-protocol/).

mod negotiate;
mod stream;

use std::io::Write;

use axum::extract::{Request, State};
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::Response;
use rdfs_reasoner::oxrdf::{NamedNode, Triple};
use rdfs_reasoner::{
    Format, QueryResults, Reasoner, ResultsFormat, ResultsOptions, Rules, Triples, WriteOptions,
};

use self::negotiate::{GRAPHS, Offer, TABLES};
use self::stream::Output;
use crate::parameters::Parameters;
use crate::refusal::{Refusal, Result};
use crate::state::Server;
use crate::work::Work;

/// A graph of more triples is sent in parts of this size, as they are found.
const TRIPLES_PER_PART: usize = 20_000;

pub async fn answer(State(server): State<Server>, request: Request) -> Result<Response> {
    let accept = request.headers().get_all(header::ACCEPT).iter().filter_map(|it| it.to_str().ok());
    let accept = Vec::from_iter(accept).join(",");
    let parameters = Parameters::of(request).await?;
    if parameters.all("update").next().is_some() {
        let message = "this endpoint changes nothing; edit the files instead";
        return Err(Refusal(StatusCode::FORBIDDEN, message.into()));
    }
    stream::respond(server, move |work, output| run(work, &parameters, &accept, output)).await
}

fn run(work: &Work<'_>, parameters: &Parameters, accept: &str, output: &mut Output) -> Result<()> {
    let (default, named) =
        (graphs(parameters, "default-graph-uri")?, graphs(parameters, "named-graph-uri")?);
    let mut options = work.query_options.clone();
    if !default.is_empty() || !named.is_empty() {
        options = options.dataset(default, named);
    }
    let query = work.accept(work.closure.prepare(parameters.required("query")?, &options))?;
    let results = work.accept(query.run())?;

    let offers = if matches!(results, QueryResults::Triples(_)) { GRAPHS } else { TABLES };
    let download = parameters.optional("download")?;
    let offer = choose(offers, accept, download)?;
    let mut set = |name, value: String| {
        output.headers.extend(HeaderValue::try_from(value).ok().map(|value| (name, value)));
    };
    let charset = if offer.media_types[0].starts_with("text/") { "; charset=utf-8" } else { "" };
    set(header::CONTENT_TYPE, format!("{}{charset}", offer.media_types[0]));
    set(header::VARY, "accept".into());
    if download.is_some() {
        set(
            header::CONTENT_DISPOSITION,
            format!("attachment; filename=answer.{}", offer.extension),
        );
    }
    work.accept(match (results, offer.format) {
        (QueryResults::Triples(triples), ResultsFormat::Rdf(format))
            if !matches!(format, Format::JsonLd | Format::RdfXml) =>
        {
            write_in_parts(work, triples, format, output)
        }
        // The library's threads write a whole graph, and must not wait for a slow client.
        (results @ QueryResults::Triples(_), format) => {
            results.write(output, &ResultsOptions::new().format(format).all_or_nothing(true))
        }
        (results, ResultsFormat::Csv) if download.is_some() => {
            results.write(output, &ResultsOptions::new().format(ResultsFormat::Spreadsheet))
        }
        (results, format) => results.write(output, &ResultsOptions::new().format(format)),
    })
}

fn graphs(parameters: &Parameters, name: &str) -> Result<Vec<NamedNode>> {
    let refuse = |why| Refusal::bad_request(format!("`{name}` takes an absolute IRI: {why}"));
    // Forms send their empty fields too.
    let iris = parameters.all(name).filter(|iri| !iri.is_empty());
    iris.map(|iri| NamedNode::new(iri).map_err(refuse)).collect()
}

/// A link cannot set `Accept`, so `download` may name an extension instead.
fn choose(offers: &[Offer], accept: &str, download: Option<&str>) -> Result<Offer> {
    let (chosen, name): (_, fn(&Offer) -> &str) = match download {
        Some(extension) => {
            (offers.iter().copied().find(|it| it.extension == extension), |it| it.extension)
        }
        None => (negotiate::choose(accept, offers), |it| it.media_types[0]),
    };
    chosen.ok_or_else(|| {
        let names = Vec::from_iter(offers.iter().map(name)).join(", ");
        Refusal(StatusCode::NOT_ACCEPTABLE, format!("this answer can be had as {names}"))
    })
}

/// Writes a graph without holding all of it. A small one is written in `format`. A large one is
/// written as N-Triples, which is valid in each format that comes here and keeps the labels of
/// blank nodes from one part to the next.
fn write_in_parts(
    work: &Work<'_>,
    mut triples: Triples<'_>,
    mut format: Format,
    output: &mut Output,
) -> rdfs_reasoner::Result<()> {
    loop {
        let part = triples
            .by_ref()
            .take(TRIPLES_PER_PART)
            .collect::<rdfs_reasoner::Result<Vec<Triple>>>()?;
        let is_last = part.len() < TRIPLES_PER_PART;
        if !is_last {
            format = Format::NTriples;
        }
        let mut graph = Reasoner::new().with_rules(Rules::NONE);
        for (name, namespace) in work.closure.prefixes() {
            graph = graph.with_prefix(name, namespace);
        }
        part.iter().try_for_each(|triple| graph.insert(triple))?;
        let mut text = Vec::new();
        graph.saturate()?.write(&mut text, &WriteOptions::new().format(format))?;
        output.write_all(&text)?;
        if is_last {
            return Ok(());
        }
    }
}
