//! The throughput of each phase: `cargo bench --bench phases`.
//!
//! `RDFS_BENCH` lists other inputs, with commas: files, or `NAME:SIZE` for a generated one.

mod workloads;

use std::hint::black_box;
use std::time::Duration;

use criterion::{BatchSize, Criterion, Throughput, criterion_group, criterion_main};
use rdfs_reasoner::oxrdf::Graph;
use rdfs_reasoner::{Closure, Input, ReadOptions, Reasoner, WriteOptions};
use rdfs_reasoner_io::read::{Options, Reader, Source};
use rdfs_reasoner_io::{Meter, Scope};
use rdfs_reasoner_rules::{Evaluator, RuleSet, Tally};
use rdfs_reasoner_store::vocab::{LANG_STRING, STRING};
use rdfs_reasoner_store::{Assertions, Batch, Dictionary, IdSet, Tables};

const INPUTS: &str =
    "university:5,university-turtle:5,taxonomy:50000,chain:2000,properties:30,sequence:200000";

struct Text {
    name: String,
    bytes: Vec<u8>,
}

impl Text {
    fn new(input: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = workloads::file(input, folder.path()).unwrap();
        Self {
            name: path.file_name().unwrap().to_string_lossy().into(),
            bytes: std::fs::read(path).unwrap(),
        }
    }

    fn scan(&self) -> Vec<Vec<Batch>> {
        let (mut waves, source) = (Vec::new(), Source::stream(&self.name, self.bytes.as_slice()));
        let sink = &mut |wave| {
            waves.push(wave);
            Ok(())
        };
        Reader::new(&Options::default(), &Meter::default())
            .read(vec![(source, Scope::first())], sink)
            .unwrap();
        waves
    }

    fn closure(&self) -> Closure {
        let mut reasoner = Reasoner::new();
        reasoner
            .load([Input::reader(&self.name, self.bytes.as_slice())], &ReadOptions::new())
            .unwrap();
        reasoner.saturate().unwrap()
    }
}

fn intern(waves: &[Vec<Batch>]) -> (Dictionary, Assertions) {
    let (mut dictionary, mut assertions) = (Dictionary::default(), Assertions::default());
    waves.iter().for_each(|wave| assertions.absorb(wave, &mut dictionary).unwrap());
    (dictionary, assertions)
}

fn phases(criterion: &mut Criterion) {
    for text in std::env::var("RDFS_BENCH").as_deref().unwrap_or(INPUTS).split(',').map(Text::new) {
        let mut group = criterion.benchmark_group(&text.name);
        group.throughput(Throughput::Bytes(text.bytes.len() as u64));
        group.bench_function("scan", |bencher| bencher.iter(|| text.scan()));

        let waves = text.scan();
        group.throughput(Throughput::Elements(
            waves.iter().flatten().map(|batch| batch.len() as u64).sum(),
        ));
        group.bench_function("intern", |bencher| bencher.iter(|| intern(&waves)));
        group.bench_function("index", |bencher| {
            bencher.iter_batched(
                || intern(&waves).1,
                Assertions::into_merged,
                BatchSize::PerIteration,
            );
        });

        let (closure, mut dictionary) = (text.closure(), intern(&waves).0);
        let program = RuleSet::FULL.program(&[], &mut dictionary).unwrap();
        let datatypes = &IdSet::from_iter([STRING, LANG_STRING]);
        let evaluator = Evaluator::new(&dictionary, &program, datatypes);
        group.throughput(Throughput::Elements(closure.len()));
        // Fresh tables each time, because tables keep the bitmaps that the rules ask for.
        group.bench_function("saturate", |bencher| {
            let infer = |tables: &mut Tables| evaluator.close(&[], &*tables, &mut Tally::default());
            bencher.iter_batched_ref(
                || intern(&waves).1.into_merged(),
                infer,
                BatchSize::PerIteration,
            );
        });
        group.bench_function("write", |bencher| {
            bencher.iter(|| closure.write(std::io::sink(), &WriteOptions::new()))
        });
    }
}

/// `saturate` on an `oxrdf::Graph`, beside just the work that it leaves to oxrdf.
fn graph(criterion: &mut Criterion) {
    let closure = Text::new("university:1").closure();
    let inferred = Graph::from_iter(closure.inferred());
    let graph: Graph = closure.iter().filter(|triple| !inferred.contains(triple)).collect();
    let inferred = Vec::from_iter(closure.inferred());
    let mut group = criterion.benchmark_group("graph");
    group.throughput(Throughput::Elements(closure.len()));
    group.bench_function("saturate", |bencher| {
        bencher.iter_with_large_drop(|| rdfs_reasoner::saturate(&graph))
    });
    group.bench_function("oxrdf alone", |bencher| {
        bencher.iter_with_large_drop(|| {
            graph.iter().for_each(|triple| _ = black_box(triple));
            let mut closed = graph.clone();
            closed.extend(&inferred);
            closed
        });
    });
}

fn brief() -> Criterion {
    Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(2))
}

criterion_group!(name = benches; config = brief(); targets = phases, graph);
criterion_main!(benches);
