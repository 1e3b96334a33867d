//! Our deflate, as the library reads it and beside what the library writes.

use std::io::{Read, Write};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::huffman::Code;
use super::{PIECE_BYTES, WINDOW_BYTES, compress};

/// The size of the compressed text, which must read back.
fn round_trip(text: &[u8]) -> usize {
    let mut bytes = Vec::new();
    compress(&mut bytes, &mut |output| output.write_all(text)).unwrap();
    let mut read = Vec::new();
    GzDecoder::new(&bytes[..]).read_to_end(&mut read).unwrap();
    assert!(read == text);
    bytes.len()
}

fn size_by_the_library(text: &[u8]) -> usize {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(text).unwrap();
    encoder.finish().unwrap().len()
}

fn noise(length: usize) -> Vec<u8> {
    let next = |state: &u64| Some(state.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(1));
    std::iter::successors(Some(1), next).take(length).map(|state| (state >> 56) as u8).collect()
}

fn triples(count: u32) -> Vec<u8> {
    let line = |n: u32| {
        let (predicate, object) = (n / 500, n.wrapping_mul(2_654_435_761) % 3000);
        format!("<http://example.org/{n}> <http://example.org/p{predicate}> \"item {object}\" .\n")
    };
    String::from_iter((0..count).map(line)).into_bytes()
}

#[test]
fn output_is_about_as_small_as_the_librarys() {
    // The empty blocks that end a piece and the stream take this much.
    const ENDS: usize = 7;
    for text in [triples(1), triples(20), triples(20_000), noise(100), noise(100_000)] {
        let (ours, theirs) = (round_trip(&text), size_by_the_library(&text));
        assert!(ours <= theirs + theirs / 20 + ENDS, "{ours} bytes beside {theirs}");
    }
}

#[test]
fn lines_that_differ_only_in_a_counter_are_no_larger_than_the_librarys() {
    let lines = (0..50_000).map(|n| format!("        <http://example.org/x{n}>,\n"));
    let text = String::from_iter(lines).into_bytes();
    assert!(round_trip(&text) <= size_by_the_library(&text));
}

#[test]
fn a_match_may_have_any_length() {
    for length in (0..300).chain([515, 516, 517, PIECE_BYTES + 1]) {
        round_trip(&vec![b'a'; length]);
    }
}

#[test]
fn a_match_reaches_to_the_edge_of_the_window_and_into_the_last_piece() {
    for period in WINDOW_BYTES - 2..WINDOW_BYTES + 2 {
        round_trip(&noise(period).repeat(2));
    }
    let once = noise(1000);
    let text = [&vec![0; PIECE_BYTES - once.len()][..], &once, &once].concat();
    assert!(round_trip(&text) < round_trip(&text[..PIECE_BYTES]) + 100);
}

#[test]
fn a_code_is_complete_and_within_its_limit_however_skewed_the_counts() {
    let fibonacci = std::iter::successors(Some((1, 1)), |&(a, b)| Some((b, a + b)));
    let skewed = Vec::from_iter(fibonacci.map(|(count, _)| count).take(19));
    for (counts, most_bits) in [(&skewed[..], 7), (&skewed, 15), (&[0, 0, 5], 7), (&[0; 3], 7)] {
        let lengths = Code::for_counts(counts, most_bits).lengths;
        assert!(counts.iter().zip(&lengths).all(|(&count, &bits)| count == 0 || bits > 0));
        let shares = lengths.iter().filter(|&&bits| bits > 0).map(|bits| 1 << (most_bits - bits));
        assert_eq!(shares.sum::<u32>(), 1 << most_bits);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_mix_of_new_and_repeated_text_reads_back(
        steps in vec((vec(any::<u8>(), 0..12), 1..40_000_usize, 0..400_usize), 0..200),
        alphabet in 1..=255_u8,
    ) {
        let mut text = vec![0];
        for (new, distance, length) in steps {
            text.extend(new.iter().map(|byte| byte % alphabet));
            let start = text.len() - 1 - distance % text.len();
            (start..start + length).for_each(|at| text.push(text[at]));
        }
        round_trip(&text);
    }
}
