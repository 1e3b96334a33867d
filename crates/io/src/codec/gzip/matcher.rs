//! Finds the text that repeats earlier text, and so can be written as a *match*.
//!
//! Positions are chained by the hash of the next few bytes, as in zlib. But a line of RDF is
//! mostly one or two long matches, and zlib spends its time chaining each position inside them.
//! Here most matches have only their ends chained, since that is where lines tend to differ. And
//! a search goes on from where its best match ends, so it needs few candidates.

use std::ops::Range;

/// A match is less than this far back.
pub const WINDOW_BYTES: usize = 1 << 15;
const LONGEST_MATCH: usize = 258;
/// No match is shorter than this.
const HASHED_BYTES: usize = 5;
const WORD_BYTES: usize = size_of::<u64>();
const HASH_BITS: u32 = 15;
/// So many positions are chained at each end of a match.
const CHAINED_AT_ENDS: usize = 16;
/// A match from this far back is chained whole. Such text is rare, so that costs little, and this
/// may be the only copy that is still in the window when it next comes.
const FAR_BYTES: usize = 1 << 12;
/// So many earlier positions are compared in one search.
const MOST_CANDIDATES: usize = 9;
const TOKENS_PER_BLOCK: usize = 1 << 13;
/// The end of a chain.
const NOWHERE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub enum Token {
    Literal(u8),
    Match { length: u16, distance: u16 },
}

impl Token {
    /// How many bytes of the text it stands for.
    fn length(self) -> usize {
        match self {
            Self::Literal(_) => 1,
            Self::Match { length, .. } => length.into(),
        }
    }
}

/// The text at `start..end` is also `distance` bytes earlier.
#[derive(Clone, Copy)]
struct Match {
    start: usize,
    end: usize,
    distance: usize,
}

impl Match {
    fn length(self) -> usize {
        self.end - self.start
    }
}

pub struct Matcher<'a> {
    text: &'a [u8],
    /// The last position that was chained under each hash.
    latest: Box<[u32; 1 << HASH_BITS]>,
    /// For each position modulo the window, the one before it in its chain.
    earlier: Box<[u32; WINDOW_BYTES]>,
}

impl<'a> Matcher<'a> {
    /// The text before `start` is only there to be matched. The whole must be under 4 GiB.
    pub fn new(text: &'a [u8], start: usize) -> Self {
        let (latest, earlier) = (Box::new([NOWHERE; _]), Box::new([NOWHERE; _]));
        let mut matcher = Self { text, latest, earlier };
        matcher.chain_all(0..start);
        matcher
    }

    /// The tokens of a block that starts at `at`, and where it ends.
    pub fn next_block(&mut self, mut at: usize) -> (Vec<Token>, usize) {
        let mut tokens = Vec::with_capacity(TOKENS_PER_BLOCK + LONGEST_MATCH);
        while at < self.text.len() && tokens.len() < TOKENS_PER_BLOCK {
            let Some(mut found) = self.search(at, HASHED_BYTES) else {
                tokens.push(Token::Literal(self.text[at]));
                at += 1;
                continue;
            };
            // This is lazy matching. A literal is worth its bits if the match after it ends later,
            // as that usually spares a literal at the other end. A match of the greatest length is
            // kept, or all of a long repeat would turn into literals.
            while found.length() < LONGEST_MATCH
                && let Some(better) = self.search(found.start + 1, found.length())
            {
                tokens.push(Token::Literal(self.text[found.start]));
                found = better;
            }
            self.chain_inside(found);
            self.extend_backwards(&mut found, &mut tokens);
            let (length, distance) = (found.length() as u16, found.distance as u16);
            tokens.push(Token::Match { length, distance });
            at = found.end;
        }
        (tokens, at)
    }

    /// Puts a position at the front of its chain, and returns the one that was there.
    #[inline(always)]
    fn chain(&mut self, at: usize) -> u32 {
        let Some(hash) = hash(&self.text[at..]) else { return NOWHERE };
        let earlier = std::mem::replace(&mut self.latest[hash], at as u32);
        self.earlier[at % WINDOW_BYTES] = earlier;
        earlier
    }

    /// Chains positions of a match from its third on. The searches have done the first two, or
    /// just the first if the match has the greatest length.
    #[inline(always)]
    fn chain_inside(&mut self, found: Match) {
        let at_ends = if found.distance < FAR_BYTES { CHAINED_AT_ENDS } else { LONGEST_MATCH };
        let head_end = found.end.min(found.start + at_ends);
        let tail_start = head_end.max(found.end.saturating_sub(at_ends));
        self.chain_all(found.start + 2..head_end);
        self.chain_all(tail_start..found.end);
    }

    /// Chains each of the positions, except for the last few of the text. It reads whole words,
    /// which is quicker than [`Self::chain`] for each but cannot reach those.
    #[inline(always)]
    fn chain_all(&mut self, positions: Range<usize>) {
        let words =
            self.text[positions.start..].windows(WORD_BYTES).filter_map(<[u8]>::first_chunk);
        for (at, word) in positions.zip(words) {
            let latest = &mut self.latest[hash_of_word(*word)];
            self.earlier[at % WINDOW_BYTES] = std::mem::replace(latest, at as u32);
        }
    }

    /// Chains `start`, and looks for the longest match there that has at least `least` bytes.
    #[inline(always)]
    fn search(&mut self, start: usize, mut least: usize) -> Option<Match> {
        // The chain that is followed is that of the bytes at `anchor`.
        let (mut anchor, mut candidate) = (start, self.chain(start) as usize);
        let wanted = &self.text[start..self.text.len().min(start + LONGEST_MATCH)];
        let mut best = None;
        for _ in 0..MOST_CANDIDATES {
            let distance = anchor.saturating_sub(candidate);
            if distance == 0 || distance >= WINDOW_BYTES || distance > start {
                break;
            }
            candidate = self.earlier[candidate % WINDOW_BYTES] as usize;
            let earlier = &self.text[start - distance..];
            // Most candidates fail at the last byte that they need, so that is compared first.
            if earlier.get(least - 1) != wanted.get(least - 1) {
                continue;
            }
            let length = common_length(earlier, wanted);
            if length < least {
                continue;
            }
            best = Some(Match { start, end: start + length, distance });
            least = length + 1;
            // A longer match must also have the byte where this one ends. Far fewer positions have
            // that byte and the ones before it than have the start, which is often `<htt`.
            let Some(hash) = hash(&wanted[least - HASHED_BYTES..]) else { break };
            // In a run that overlaps itself, the earlier copy of those bytes is not yet chained.
            if length < distance {
                (anchor, candidate) = (start + least - HASHED_BYTES, self.latest[hash] as usize);
            }
        }
        best
    }

    /// Takes the last tokens into the match, as far as it has their text too. Its real start is
    /// often missed, since that is inside an earlier match and was not chained.
    #[inline(always)]
    fn extend_backwards(&self, found: &mut Match, tokens: &mut Vec<Token>) {
        while let Some(last) = tokens.last() {
            let start = found.start - last.length();
            if found.end - start > LONGEST_MATCH || start < found.distance {
                return;
            }
            let (text, earlier) = (&self.text[start..found.start], start - found.distance);
            if common_length(&self.text[earlier..], text) < text.len() {
                return;
            }
            tokens.pop();
            found.start = start;
        }
    }
}

/// The hash of the first bytes, if there are enough.
#[inline(always)]
fn hash(text: &[u8]) -> Option<usize> {
    let mut word = [0; WORD_BYTES];
    word[..HASHED_BYTES].copy_from_slice(text.first_chunk::<HASHED_BYTES>()?);
    Some(hash_of_word(word))
}

#[inline(always)]
fn hash_of_word(word: [u8; WORD_BYTES]) -> usize {
    // The shift in the factor pushes the other bytes out of the product.
    const FACTOR: u64 = 0x9E37_79B9_7F4A_7C15 << (8 * (WORD_BYTES - HASHED_BYTES));
    (u64::from_le_bytes(word).wrapping_mul(FACTOR) >> (u64::BITS - HASH_BITS)) as usize
}

/// How many bytes the two texts start with alike.
#[inline(always)]
fn common_length(a: &[u8], b: &[u8]) -> usize {
    let mut length = 0;
    for (a, b) in a.as_chunks::<16>().0.iter().zip(b.as_chunks().0) {
        let difference = u128::from_le_bytes(*a) ^ u128::from_le_bytes(*b);
        if difference != 0 {
            return length + difference.trailing_zeros() as usize / 8;
        }
        length += 16;
    }
    length + a[length..].iter().zip(&b[length..]).take_while(|(a, b)| a == b).count()
}
