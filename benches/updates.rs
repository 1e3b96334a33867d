//! What an update costs, beside a fresh run: `cargo bench --bench updates`.

mod workloads;

use std::path::Path;
use std::time::{Duration, Instant};

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode, criterion_main};
use rdfs_reasoner::oxrdf::Triple;
use rdfs_reasoner::{Closure, Reasoner, Rules};

type Group<'a> = BenchmarkGroup<'a, WallTime>;

fn saturate(path: &Path, rules: Rules) -> Closure {
    let mut reasoner = Reasoner::new().with_rules(rules);
    reasoner.load_path(path).unwrap();
    reasoner.saturate().unwrap()
}

fn is_schema(triple: &Triple) -> bool {
    let name = triple.predicate.as_str().rsplit('#').next();
    matches!(name, Some("subClassOf" | "subPropertyOf" | "domain" | "range"))
}

/// Takes each of `parts` out in turn and puts it back, and times either step.
fn out_and_in(group: &mut Group<'_>, name: &str, closure: &mut Closure, parts: &[&[Triple]]) {
    let mut parts = parts.iter().copied().cycle();
    for (timed, verb) in ["remove", "add"].into_iter().enumerate() {
        let mut time = |part: &[Triple]| {
            let times = [(&[][..], part), (part, &[][..])].map(|(added, removed)| {
                let start = Instant::now();
                let _change = closure.update(added, removed).unwrap();
                start.elapsed()
            });
            times[timed]
        };
        group.bench_function(format!("{verb} {name}"), |bencher| {
            bencher.iter_custom(|count| parts.by_ref().take(count as usize).map(&mut time).sum())
        });
    }
}

fn updates(criterion: &mut Criterion, workload: &str) {
    let folder = tempfile::tempdir().unwrap();
    let path = workloads::file(workload, folder.path()).unwrap();
    let mut asserted = Vec::from_iter(saturate(&path, Rules::NONE).iter());
    fastrand::Rng::with_seed(1).shuffle(&mut asserted);
    // Copies, so that they lie in memory in the order in which they are read.
    let (schema, instances): (Vec<_>, Vec<_>) = asserted.iter().cloned().partition(is_schema);
    drop(asserted);
    let some = if instances.is_empty() { &schema } else { &instances };
    let hundreds = Vec::from_iter(some.chunks(100));

    let mut group = criterion.benchmark_group(workload);
    group.sampling_mode(SamplingMode::Flat);
    let fresh = || saturate(&path, Rules::FULL);
    group.bench_function("fresh run", |bencher| bencher.iter_with_large_drop(fresh));
    group.bench_function("remove the first 100", |bencher| {
        // Making the closure takes far longer, so each sample has one, however many are asked for.
        bencher.iter_custom(|count| {
            let (mut closure, start) = (fresh(), Instant::now());
            closure.update([], hundreds[0]).unwrap();
            start.elapsed() * count as u32
        })
    });
    let closure = &mut fresh();
    out_and_in(&mut group, "100", closure, &hundreds);
    out_and_in(&mut group, "one schema triple", closure, &Vec::from_iter(schema.chunks(1)));
    out_and_in(&mut group, "the schema", closure, &[&schema]);
    out_and_in(
        &mut group,
        "a thousandth",
        closure,
        &Vec::from_iter(some.chunks_exact(some.len() / 1000)),
    );
    out_and_in(
        &mut group,
        "a hundredth",
        closure,
        &Vec::from_iter(some.chunks_exact(some.len() / 100)),
    );
    out_and_in(&mut group, "nearly all", closure, &[some]);

    let shuffled = folder.path().join("shuffled.nt");
    let lines = schema.iter().chain(&instances).map(|triple| format!("{triple} .\n"));
    std::fs::write(&shuffled, String::from_iter(lines)).unwrap();
    group.bench_function("fresh run, shuffled", |bencher| {
        bencher.iter_with_large_drop(|| saturate(&shuffled, Rules::FULL))
    });
}

fn benches() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    // A filter that names a workload spares generating the others.
    let all = [
        "university:6",
        "university:60",
        "taxonomy:200000",
        "chain:5000",
        "ladder:1000",
        "properties:100",
    ];
    let is_named = |name: &&str| std::env::args().any(|it| it.contains(&format!("{name}/")));
    for workload in all.into_iter().filter(|name| is_named(name) || !all.iter().any(is_named)) {
        updates(&mut criterion, workload);
    }
}

criterion_main!(benches);
