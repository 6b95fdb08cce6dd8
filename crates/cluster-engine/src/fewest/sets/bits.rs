//! Lists as bit sets without their empty words. Near points have near numbers, so these are short
//! for sparse lists as well as for dense ones.

use super::lists::Lists;

#[derive(Clone, Copy)]
#[repr(C, packed(4))]
struct Word {
    index: u32,
    bits: u64,
}

pub struct BitLists {
    starts: Vec<usize>,
    words: Vec<Word>,
}

impl BitLists {
    /// Each list must be in rising order.
    pub fn new(lists: &Lists) -> Self {
        let (mut starts, mut words) = (vec![0], Vec::new());
        for list in lists.iter() {
            words.extend(list.chunk_by(|a, b| a / 64 == b / 64).map(|run| Word {
                index: run[0] / 64,
                bits: run.iter().fold(0, |bits, item| bits | 1 << (item % 64)),
            }));
            starts.push(words.len());
        }
        Self { starts, words }
    }

    fn get(&self, list: u32) -> &[Word] {
        &self.words[self.starts[list as usize]..self.starts[list as usize + 1]]
    }

    /// The members of `among`, other than `own`, that are in every one of `lists`, of which there
    /// must be some. Adds to `work`.
    pub fn common(&self, lists: &[u32], among: &Bits, own: u32, work: &mut usize) -> Vec<u32> {
        let shortest = lists.iter().map(|&list| self.get(list)).min_by_key(|words| words.len());
        let mut left = shortest.unwrap_or_default().to_vec();
        for word in &mut left {
            let own_bit = u64::from(word.index == own / 64) << (own % 64);
            word.bits &= among.words[word.index as usize] & !own_bit;
        }
        *work += 3 * lists.len();
        // Neighbouring lists are alike, so it pays to jump about.
        let size = lists.len().next_power_of_two();
        let stride = (size as f64 * 0.618) as usize | 1;
        for at in (0..size).map(|step| step.wrapping_mul(stride) & (size - 1)) {
            let Some(&list) = lists.get(at) else { continue };
            let mut words = self.get(list);
            *work += 10 + 6 * left.len();
            left.retain_mut(|word| {
                if words.first().is_some_and(|other| other.index < word.index) {
                    words = &words[words.partition_point(|other| other.index < word.index)..];
                }
                let Some(other) = words.first().filter(|other| other.index == word.index) else {
                    return false;
                };
                words = &words[1..];
                word.bits &= other.bits;
                word.bits != 0
            });
            if left.is_empty() {
                break;
            }
        }
        left.iter().flat_map(|word| ones(word.bits).map(|bit| 64 * word.index + bit)).collect()
    }
}

/// A plain bit set.
#[derive(Clone)]
pub struct Bits {
    pub words: Vec<u64>,
}

impl Bits {
    pub fn empty(count: usize) -> Self {
        Self { words: vec![0; count.div_ceil(64)] }
    }

    pub fn of(items: impl IntoIterator<Item = u32>, count: usize) -> Self {
        let mut bits = Self::empty(count);
        items.into_iter().for_each(|item| bits.insert(item));
        bits
    }

    pub fn full(count: usize) -> Self {
        Self::of(0..count as u32, count)
    }

    #[inline]
    pub fn contains(&self, item: u32) -> bool {
        self.words[item as usize / 64] >> (item % 64) & 1 == 1
    }

    #[inline]
    pub fn insert(&mut self, item: u32) {
        self.words[item as usize / 64] |= 1 << (item % 64);
    }

    #[inline]
    pub fn remove(&mut self, item: u32) {
        self.words[item as usize / 64] &= !(1 << (item % 64));
    }

    pub fn iter(&self) -> impl Iterator<Item = u32> {
        let words = self.words.iter().zip(0..);
        words.flat_map(|(&word, index)| ones(word).map(move |bit| 64 * index + bit))
    }

    pub fn len(&self) -> usize {
        self.common_count(self)
    }

    #[inline]
    pub fn common_count(&self, other: &Self) -> usize {
        self.words.iter().zip(&other.words).map(|(a, b)| (a & b).count_ones() as usize).sum()
    }

    pub fn common(&self, other: &Self) -> Self {
        Self { words: self.words.iter().zip(&other.words).map(|(a, b)| a & b).collect() }
    }

    pub fn toggle(&mut self, other: &Self) {
        self.words.iter_mut().zip(&other.words).for_each(|(a, b)| *a ^= b);
    }

    /// Those of `items` that it holds.
    pub fn among(&self, items: &[u32]) -> Vec<u32> {
        let (mut kept, mut count) = (vec![0; items.len()], 0);
        for &item in items {
            kept[count] = item;
            count += usize::from(self.contains(item));
        }
        kept.truncate(count);
        kept
    }
}

fn ones(mut word: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros())?;
        word &= word - 1;
        Some(bit)
    })
}
