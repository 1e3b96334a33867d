//! Undoes the Burrows–Wheeler transform, which is where most of bzip2's time goes.
//!
//! The transform sorts all rotations of a text into rows, and keeps the last column. From that
//! column follows each row's *link*, to the row that starts one byte later in the text. A walk along
//! the links spells the text, but waits for memory at each step, as the rows are in no useful
//! order. So the walk is cut into *legs*, and many are walked in turn, which lets the waits overlap.

use std::ops::Range;

/// How many legs are under way at a time.
const LANES: usize = 16;
/// A leg starts at one row in so many, and ends where it reaches the start of a leg.
const ROWS_PER_LEG: usize = 1024;

/// Equal bytes that follow each other in the last column.
#[derive(Clone, Copy)]
pub struct Run {
    pub byte: u8,
    pub length: u32,
}

#[derive(Clone, Default)]
struct Leg {
    lane: usize,
    steps: Range<usize>,
    /// The leg that goes on where this one ends.
    next: usize,
}

/// Returns the text whose rotations have this last column, and which is itself in the row `origin`.
/// The column has more than `origin` bytes, and fewer than 2^24.
pub fn invert(last_column: &[Run], origin: usize) -> Vec<u8> {
    let links = links(last_column);
    let (legs, steps) = walk(&links, origin % ROWS_PER_LEG);
    let mut text = Vec::with_capacity(links.len());
    let mut leg = &legs[origin / ROWS_PER_LEG];
    // If the text is one string repeated, this goes round the same legs several times.
    while text.len() < links.len() {
        // The remainder changes nothing, but spares a check of the bounds for each byte.
        text.extend(steps[leg.steps.clone()].iter().map(|bytes| bytes[leg.lane % LANES]));
        leg = &legs[leg.next];
    }
    text.truncate(links.len());
    text
}

/// For each row, its first byte in the low eight bits, and its link above those.
fn links(last_column: &[Run]) -> Vec<u32> {
    let mut counts = [0; 256];
    for run in last_column {
        counts[usize::from(run.byte)] += run.length as usize;
    }
    let mut rows = 0;
    let mut next_row = counts.map(|count| {
        rows += count;
        rows - count
    });
    // The nth row that starts with a byte links to the nth row that ends with it.
    let mut links = vec![0; rows];
    let mut target = 0;
    for run in last_column {
        let row = &mut next_row[usize::from(run.byte)];
        for link in &mut links[*row..*row + run.length as usize] {
            *link = target << 8 | u32::from(run.byte);
            target += 1;
        }
        *row += run.length as usize;
    }
    links
}

/// Walks all legs, the first of which starts at `first_row`. Returns them, and the bytes that the
/// lanes met at each step.
fn walk(links: &[u32], first_row: usize) -> (Vec<Leg>, Vec<[u8; LANES]>) {
    let mut legs = vec![Leg::default(); (links.len() - first_row).div_ceil(ROWS_PER_LEG)];
    let mut waiting = 0..legs.len();
    let start_of = |leg: usize| first_row + leg * ROWS_PER_LEG;
    // A lane that has no leg walks on regardless, which spares each step a test.
    let mut under_way: [Option<usize>; LANES] = std::array::from_fn(|_| waiting.next());
    let mut rows = under_way.map(|leg| start_of(leg.unwrap_or(0)));
    let mut steps = Vec::with_capacity(links.len() / LANES + 8 * ROWS_PER_LEG);
    let mut unfinished = legs.len();
    while unfinished > 0 {
        let mut bytes = [0; LANES];
        for lane in 0..LANES {
            let link = links[rows[lane]];
            (bytes[lane], rows[lane]) = (link as u8, link as usize >> 8);
            if rows[lane] % ROWS_PER_LEG == first_row
                && let Some(leg) = under_way[lane]
            {
                let step = steps.len() + 1;
                let steps = legs[leg].steps.start..step;
                legs[leg] = Leg { lane, steps, next: rows[lane] / ROWS_PER_LEG };
                unfinished -= 1;
                under_way[lane] = waiting.next();
                if let Some(leg) = under_way[lane] {
                    (legs[leg].steps.start, rows[lane]) = (step, start_of(leg));
                }
            }
        }
        steps.push(bytes);
    }
    (legs, steps)
}
