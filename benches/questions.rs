//! What a question costs, beside what it costs to make the closure: `cargo bench --bench questions`.

mod workloads;

use std::path::{Path, PathBuf};
use std::time::Duration;

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use rdfs_reasoner::{Closure, Reasoner, Semantics, WriteOptions};

/// On disk, since a file is read faster than a stream, and is what a question is set against.
fn generate(workload: &str, folder: &Path) -> PathBuf {
    workloads::file(workload, folder).unwrap()
}

fn load(path: &Path) -> Reasoner {
    let mut reasoner = Reasoner::new();
    reasoner.load_path(path).unwrap();
    reasoner
}

fn saturate(path: &Path) -> Closure {
    load(path).saturate().unwrap()
}

/// On five million triples.
fn check_and_explain(criterion: &mut Criterion) {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut group) =
        (generate("university:50", folder.path()), criterion.benchmark_group("university"));
    group.sampling_mode(SamplingMode::Flat);
    group.bench_function("load and saturate", |bencher| {
        bencher.iter_with_large_drop(|| saturate(&path))
    });
    let closure = saturate(&path);
    group.bench_function("check", |bencher| bencher.iter(|| closure.check(&Semantics::new())));
    group.bench_function("notes", |bencher| bencher.iter(|| closure.notes()));
    // A different triple each time, from all over the closure.
    let goals = Vec::from_iter(closure.inferred().step_by(997));
    let mut goals = goals.iter().cycle();
    group.bench_function("explain", |bencher| {
        bencher.iter(|| goals.next().map(|goal| closure.explain(goal).unwrap()))
    });
}

/// Whole runs from the file, as the program makes them.
fn hierarchy(criterion: &mut Criterion) {
    let folder = tempfile::tempdir().unwrap();
    let path = generate("taxonomy:200000", folder.path());
    let mut group = criterion.benchmark_group("taxonomy");
    group.sampling_mode(SamplingMode::Flat);
    for (name, direct) in [("infer", false), ("infer --direct", true)] {
        let run = || {
            let closure = saturate(&path);
            closure.write(std::io::sink(), &WriteOptions::new().direct(direct)).unwrap();
            closure
        };
        group.bench_function(name, |bencher| bencher.iter_with_large_drop(run));
    }
    let run = || {
        let closure = saturate(&path);
        let classes = closure.classes().unwrap();
        (classes.to_string(), classes, closure)
    };
    group.bench_function("classes", |bencher| bencher.iter_with_large_drop(run));
}

fn members(criterion: &mut Criterion) {
    let items: String = (0..1_000_000).map(|n| format!("<http://example.org/x{n}>\n")).collect();
    let list = format!(
        "PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> <http://example.org/seq0> rdf:first 0; rdf:rest ({items}) ."
    );
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("list.ttl"), list).unwrap();
    for (name, path) in [
        ("container", generate("sequence:1000000", folder.path())),
        ("list", folder.path().join("list.ttl")),
    ] {
        let mut group = criterion.benchmark_group(name);
        group.sampling_mode(SamplingMode::Flat);
        group.bench_function("load", |bencher| bencher.iter_with_large_drop(|| load(&path)));
        let closure = saturate(&path);
        let term = closure.parse_term("<http://example.org/seq0>").unwrap();
        let write = || closure.members(&term).unwrap().unwrap().write(std::io::sink());
        group.bench_function("members", |bencher| bencher.iter(write));
    }
}

fn brief() -> Criterion {
    Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_secs(2))
}

criterion_group!(name = benches; config = brief(); targets = check_and_explain, hierarchy, members);
criterion_main!(benches);
