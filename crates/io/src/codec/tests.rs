//! Our framing of bzip2, gzip and zstd, beside the libraries' own.

use std::io::{Read, Write};

use super::split_name;

fn on_threads<T: Send>(count: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap().install(work)
}

fn compressed(name: &str, text: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    split_name(name).1.unwrap().compress(&mut bytes, &mut |output| output.write_all(text)).unwrap();
    bytes
}

fn read(mut reader: impl Read) -> Option<Vec<u8>> {
    let mut text = Vec::new();
    reader.read_to_end(&mut text).ok().map(|_| text)
}

fn from_bzip2(bytes: &[u8]) -> Option<Vec<u8>> {
    read(split_name(".bz2").1.unwrap().decompress(Box::new(bytes)).unwrap())
}

fn by_the_library(text: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(text).unwrap();
    encoder.finish().unwrap()
}

/// It has many runs of four equal bytes, which take more room in a block than they have.
fn sample(length: usize) -> Vec<u8> {
    (0..length as u64).map(|n| ((n / 4).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 59) as u8).collect()
}

#[test]
fn output_is_one_stream_whatever_the_threads() {
    for text in [sample(0), sample(10), sample(1_100_000)] {
        let [alone, shared] = [1, 3]
            .map(|count| on_threads(count, || [".gz", ".bz2"].map(|it| compressed(it, &text))));
        assert!(alone == shared);
        // These decoders stop after the first member.
        assert!(read(flate2::read::GzDecoder::new(&alone[0][..])).unwrap() == text);
        assert!(read(bzip2::read::BzDecoder::new(&alone[1][..])).unwrap() == text);
    }
}

#[test]
fn all_blocks_and_streams_of_bzip2_are_read() {
    let (long, short) = (sample(350_000), sample(9));
    let bytes = [
        by_the_library(&long),
        by_the_library(&[]),
        vec![0; 5 << 20],
        by_the_library(&short),
        vec![0; 3],
    ];
    for count in [1, 3] {
        assert!(
            on_threads(count, || from_bzip2(&bytes.concat())).unwrap()
                == [&long[..], &short].concat()
        );
    }
}

#[test]
fn a_mark_inside_a_block_is_no_cut() {
    // A block lists the bytes that it has as sixteen bits for each range, and these spell the mark.
    let bits = (0..48).filter(|at| 0x3141_5926_5359_u64 >> (47 - at) & 1 == 1);
    let text = Vec::from_iter(bits.map(|at| at as u8));
    let bytes = by_the_library(&text);
    let marks = (0..8 * bytes.len()).filter(|&at| {
        let bit =
            |at: usize| bytes.get(at / 8).map_or(0, |byte| u64::from(byte >> (7 - at % 8) & 1));
        (at..at + 48).fold(0, |bits, at| bits << 1 | bit(at)) == 0x3141_5926_5359
    });
    assert_eq!(marks.count(), 2);
    assert_eq!(from_bzip2(&bytes).unwrap(), text);
}

#[test]
fn bzip2_that_is_cut_or_changed_is_refused_or_reads_the_same() {
    let (text, first) = (sample(60), by_the_library(&sample(60)));
    let bytes = [&first[..], &first].concat();
    for length in (4..bytes.len()).filter(|&length| length != first.len()) {
        assert_eq!(from_bzip2(&bytes[..length]), None, "cut at {length}");
    }
    for bit in 32..8 * bytes.len() {
        let mut changed = bytes.clone();
        changed[bit / 8] ^= 1 << (bit % 8);
        assert!(
            from_bzip2(&changed).is_none_or(|it| it == [&text[..], &text].concat()),
            "bit {bit}"
        );
    }
    assert_eq!(from_bzip2(&[&bytes[..], b"rubbish"].concat()), None);
}

#[test]
fn frames_of_zstd_are_read_in_order_whatever_their_length() {
    let from_zstd =
        |bytes: &[u8]| read(split_name(".zst").1.unwrap().decompress(Box::new(bytes)).unwrap());
    let noise = |length: u64| {
        Vec::from_iter(
            (0..length).map(|n| ((n * n).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as u8),
        )
    };
    let texts =
        [noise(9), noise(100_000), vec![b'a'; 40 << 20], noise(70_000), noise(9 << 20), noise(5)];
    let frames = texts.each_ref().map(|text| zstd::encode_all(&text[..], 1).unwrap());
    for count in [4, 6] {
        let bytes = frames[..count].concat();
        let padded = [&bytes[..], &[0; 700]].concat();
        assert!(on_threads(3, || from_zstd(&padded)).unwrap() == texts[..count].concat());
        assert_eq!(from_zstd(&bytes[..bytes.len() - 1]), None);
    }
}
