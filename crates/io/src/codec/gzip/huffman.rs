//! Makes the Huffman codes of a block (RFC 1951, section 3.2.2).

/// A code for each symbol of an alphabet. A symbol of length 0 has none.
pub struct Code {
    pub lengths: Vec<u8>,
    /// Each is reversed, since a code is written from its highest bit.
    pub words: Vec<u16>,
}

impl Code {
    /// A short code for symbols that occur so many times, with no word over `most_bits`.
    pub fn for_counts(counts: &[u32], most_bits: u8) -> Self {
        let mut counts = counts.to_vec();
        // Some readers refuse a code that has fewer than two words.
        for symbol in 0..2 {
            if counts.iter().filter(|&&count| count > 0).count() < 2 {
                counts[symbol] = counts[symbol].max(1);
            }
        }
        loop {
            let lengths = depths(&counts);
            if lengths.iter().all(|&length| length <= most_bits) {
                return Self::from_lengths(lengths);
            }
            // Counts that are more alike make a flatter tree.
            counts.iter_mut().for_each(|count| *count = count.div_ceil(2));
        }
    }

    /// The canonical code whose words have these lengths.
    pub fn from_lengths(lengths: Vec<u8>) -> Self {
        // This becomes the next unused word of each length.
        let mut next = [0_u32; 17];
        lengths.iter().filter(|&&it| it > 0).for_each(|&it| next[usize::from(it) + 1] += 1);
        (1..next.len()).for_each(|length| next[length] = (next[length - 1] + next[length]) << 1);
        let word = |&length: &u8| {
            if length == 0 {
                return 0;
            }
            let word = next[usize::from(length)];
            next[usize::from(length)] += 1;
            (word as u16).reverse_bits() >> (16 - length)
        };
        Self { words: lengths.iter().map(word).collect(), lengths }
    }

    /// The bits that symbols take which occur so many times.
    pub fn cost(&self, counts: &[u32]) -> usize {
        counts.iter().zip(&self.lengths).map(|(&count, &bits)| count as usize * bits as usize).sum()
    }
}

/// The depth of each symbol in Huffman's tree. At least two counts must be above 0.
fn depths(counts: &[u32]) -> Vec<u8> {
    let mut symbols = Vec::from_iter((0..counts.len()).filter(|&symbol| counts[symbol] > 0));
    symbols.sort_by_key(|&symbol| counts[symbol]);
    // The nodes are the leaves and then the inner ones. The weights of either kind ascend, so the
    // lightest node is the next of one kind.
    let leaves = symbols.len();
    let mut weights = Vec::from_iter(symbols.iter().map(|&symbol| counts[symbol]));
    let mut parents = vec![0; 2 * leaves - 2];
    let (mut next_leaf, mut next_inner) = (0, leaves);
    for parent in leaves..2 * leaves - 1 {
        let mut weight = 0;
        for _ in 0..2 {
            let is_leaf = next_leaf < leaves
                && weights.get(next_inner).is_none_or(|&inner| weights[next_leaf] <= inner);
            let child = if is_leaf { &mut next_leaf } else { &mut next_inner };
            parents[*child] = parent;
            weight += weights[*child];
            *child += 1;
        }
        weights.push(weight);
    }
    let mut of_nodes = vec![0; weights.len()];
    (0..parents.len()).rev().for_each(|node| of_nodes[node] = of_nodes[parents[node]] + 1);
    let mut depths = vec![0; counts.len()];
    symbols.iter().zip(of_nodes).for_each(|(&symbol, depth)| depths[symbol] = depth);
    depths
}
