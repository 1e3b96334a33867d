//! The fast path for a block, beside the library. A block that the fast path gave up on would
//! still be read, so these tests call it directly.

use std::io::{BufReader, Read};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::block;
use super::read::decode_by_library;
use super::segments::{Kind, Segment, Segments};

fn blocks(text: &[u8]) -> Vec<Segment> {
    let mut bytes = Vec::new();
    bzip2::bufread::BzEncoder::new(text, bzip2::Compression::best())
        .read_to_end(&mut bytes)
        .unwrap();
    let mut segments = Segments::new(BufReader::new(Box::new(&bytes[..])));
    std::iter::from_fn(|| segments.next().unwrap()).filter(|it| it.kind == Kind::Block).collect()
}

fn fast(block: &Segment) -> Option<Vec<u8>> {
    block::decompress(&block.bytes, block.start..block.end)
}

fn round_trip(text: &[u8]) -> Option<Vec<u8>> {
    Some(blocks(text).iter().map(fast).collect::<Option<Vec<_>>>()?.concat())
}

/// Runs of every length that the format treats apart, from a small alphabet or from all bytes.
fn texts(most_runs: usize) -> impl Strategy<Value = Vec<u8>> {
    let byte = prop_oneof![4 => 0..4u8, 1 => any::<u8>()];
    let length = prop_oneof![30 => Just(1), 10 => 2..7usize, 1 => 250..265usize];
    vec((byte, length), 1..most_runs).prop_map(|runs| {
        runs.into_iter().flat_map(|(byte, length)| std::iter::repeat_n(byte, length)).collect()
    })
}

proptest! {
    #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn what_the_library_compresses_comes_back(text in texts(3000)) {
        prop_assert!(round_trip(&text) == Some(text));
    }

    /// The rotations of such a text repeat, so its links form several cycles.
    #[test]
    fn a_repeated_string_comes_back(string in texts(40), times in 1..100usize) {
        let text = string.repeat(times);
        prop_assert!(round_trip(&text) == Some(text));
    }

    #[test]
    fn a_changed_block_is_taken_only_if_the_library_reads_the_same(text in texts(30)) {
        let mut block = blocks(&text).remove(0);
        for bit in (block.start + super::bits::MARK_BITS..block.end).step_by(3) {
            block.bytes[bit / 8] ^= 0x80 >> (bit % 8);
            if let Some(text) = fast(&block) {
                prop_assert_eq!(decode_by_library(&block).ok(), Some(text), "bit {}", bit);
            }
            block.bytes[bit / 8] ^= 0x80 >> (bit % 8);
        }
    }
}

#[test]
fn a_full_block_with_long_codes_comes_back() {
    // Each byte is half as common as the one before it, so the rarest get the longest codes.
    let mut state = 1_u64;
    let bytes = std::iter::repeat_with(|| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        state.leading_zeros() as u8
    });
    let text = Vec::from_iter(bytes.take(1_100_000));
    assert_eq!(blocks(&text).len(), 2);
    assert!(round_trip(&text) == Some(text));
}

#[test]
fn a_block_must_end_where_its_segment_does() {
    let block = blocks(b"banana").remove(0);
    for end in [block.end - 1, block.end + 1] {
        assert_eq!(block::decompress(&block.bytes, block.start..end), None);
    }
}
