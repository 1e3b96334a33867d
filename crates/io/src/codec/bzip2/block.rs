//! The fast path that decompresses a block. It leaves to the library whatever it is not sure of:
//! a damaged block, and the "randomized" kind that bzip2 wrote before version 0.9.5.
//!
//! A compressor shortens runs of equal bytes, applies the Burrows–Wheeler transform, replaces each
//! byte by its place in a move-to-front list, counts the runs of place 0, and writes Huffman codes.
//! These steps are undone here, the last one first.

use std::ops::Range;

use super::bits::{CHECKSUM_BITS, MARK_BITS};
use super::burrows_wheeler::{self, Run};
use super::huffman::{BitReader, LONGEST_CODE, Table};

/// The most bytes that go through the transform at once.
const MOST_ROWS: usize = 900_000;
/// A selector chooses the Huffman table for this many symbols.
const SYMBOLS_PER_SELECTOR: usize = 50;

/// The text of the block that has exactly these bits of `bytes`, if its checksum is right.
pub fn decompress(bytes: &[u8], bits: Range<usize>) -> Option<Vec<u8>> {
    let reader = &mut BitReader { bytes, position: bits.start + MARK_BITS };
    let expected_checksum = reader.number(CHECKSUM_BITS) as u32;
    let is_randomized = reader.flag();
    let origin = reader.number(24);
    let used_bytes = used_bytes(reader);
    let table_count = reader.number(3);
    if is_randomized || used_bytes.is_empty() || !(2..=6).contains(&table_count) {
        return None;
    }
    let selectors = selectors(reader, table_count)?;
    let tables = (0..table_count).map(|_| table(reader, used_bytes.len() + 2));
    let tables: Vec<Table> = tables.collect::<Option<_>>()?;
    let selected = selectors.iter().map(|&selector| &tables[usize::from(selector)]);
    let (last_column, rows) = last_column(reader, selected, used_bytes)?;
    if reader.position != bits.end || origin >= rows {
        return None;
    }
    let text = expand_runs(burrows_wheeler::invert(&last_column, origin))?;
    (checksum(&text) == expected_checksum).then_some(text)
}

/// The bytes that occur in the block, in order. Sixteen bits tell which ranges of sixteen bytes
/// have any, and each of those ranges has sixteen bits more.
fn used_bytes(reader: &mut BitReader<'_>) -> Vec<u8> {
    let mut set_bits = || Vec::from_iter((0..16).filter(|_| reader.flag()));
    let mut bytes = Vec::new();
    for range in set_bits() {
        bytes.extend(set_bits().iter().map(|byte| 16 * range + byte));
    }
    bytes
}

/// Each selector is written in unary, as its table's place in a move-to-front list.
fn selectors(reader: &mut BitReader<'_>, table_count: usize) -> Option<Vec<u8>> {
    let mut recent = [0, 1, 2, 3, 4, 5];
    let selectors = (0..reader.number(15)).map(|_| {
        let place = (0..table_count).find(|_| !reader.flag())?;
        Some(move_to_front(&mut recent, place))
    });
    selectors.collect()
}

/// Each symbol's length is written as steps up or down from the length before it.
fn table(reader: &mut BitReader<'_>, symbols: usize) -> Option<Table> {
    let mut length = reader.number(5);
    let mut lengths = Vec::with_capacity(symbols);
    while lengths.len() < symbols {
        if !(1..=LONGEST_CODE).contains(&length) {
            return None;
        }
        if !reader.flag() {
            lengths.push(length as u8);
        } else if reader.flag() {
            length -= 1;
        } else {
            length += 1;
        }
    }
    Table::new(&lengths)
}

/// Reads the symbols. Returns the last column of the transform, and its length in bytes.
fn last_column<'a>(
    reader: &mut BitReader<'_>,
    tables: impl Iterator<Item = &'a Table>,
    mut recent: Vec<u8>,
) -> Option<(Vec<Run>, usize)> {
    let end_symbol = recent.len() + 1;
    let mut runs = Vec::new();
    let mut run = Run { byte: recent[0], length: 0 };
    let (mut rows, mut digit_weight) = (0, 1);
    for table in tables {
        for _ in 0..SYMBOLS_PER_SELECTOR {
            let symbol = table.read(reader)?;
            if symbol < 2 {
                // These two symbols are the digits 1 and 2 of a count of repeats, in base 2 with
                // the lowest digit first.
                let repeats = (symbol + 1) * digit_weight;
                run.length += repeats as u32;
                rows += repeats;
                digit_weight *= 2;
            } else {
                runs.push(run);
                if symbol == end_symbol {
                    return Some((runs, rows));
                }
                run = Run { byte: move_to_front(&mut recent, symbol - 1), length: 1 };
                rows += 1;
                digit_weight = 1;
            }
            if rows > MOST_ROWS {
                return None;
            }
        }
    }
    None
}

/// Moves an item to the front of the list, and returns it.
#[inline]
fn move_to_front(list: &mut [u8], place: usize) -> u8 {
    let item = list[place];
    list.copy_within(..place, 1);
    list[0] = item;
    item
}

/// After four equal bytes stands a count of how many more of them there are.
fn expand_runs(shortened: Vec<u8>) -> Option<Vec<u8>> {
    let mut text = Vec::with_capacity(shortened.len() + shortened.len() / 8);
    let mut rest = &shortened[..];
    while let Some(start) = find_run(rest) {
        let &more = rest.get(start + 4)?;
        text.extend_from_slice(&rest[..start + 4]);
        text.resize(text.len() + usize::from(more), rest[start]);
        rest = &rest[start + 5..];
    }
    text.extend_from_slice(rest);
    Some(text)
}

/// Where four equal bytes first start.
fn find_run(bytes: &[u8]) -> Option<usize> {
    const STRIDE: usize = 32;
    let is_run = |b: &[u8]| (b[0] == b[1]) & (b[1] == b[2]) & (b[2] == b[3]);
    // A test without branches of many places at once is compiled to vector instructions.
    let has_run = |b: &[u8; STRIDE + 3]| (0..STRIDE).fold(false, |any, at| any | is_run(&b[at..]));
    let mut start = 0;
    while bytes[start..].first_chunk().is_some_and(|chunk| !has_run(chunk)) {
        start += STRIDE;
    }
    Some(start + bytes[start..].windows(4).position(is_run)?)
}

/// The checksum of bzip2 is the mirror image of the usual CRC-32, for which processors have
/// instructions.
fn checksum(text: &[u8]) -> u32 {
    let mut hasher = crc32fast::Hasher::new();
    let mut mirrored = [0; 4096];
    for chunk in text.chunks(mirrored.len()) {
        for (image, byte) in mirrored.iter_mut().zip(chunk) {
            *image = byte.reverse_bits();
        }
        hasher.update(&mirrored[..chunk.len()]);
    }
    hasher.finalize().reverse_bits()
}
