//! Shortest paths by length, correct to the last digit however many edges they have.
//!
//! Plain sums are rounded once for each edge. Behind one long edge, thousands of short ones can
//! all round the same way, and bounds that rest on the triangle inequality would be false.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::component::Component;

/// A sum of lengths, and what rounding took from it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Length {
    rounded: f64,
    rest: f64,
}

impl Length {
    /// Knuth's two-sum, and then the rest carried over.
    fn plus(self, edge: f64) -> Self {
        let sum = self.rounded + edge;
        let taken = sum - self.rounded;
        let rest = (self.rounded - (sum - taken)) + (edge - taken) + self.rest;
        let rounded = sum + rest;
        Self { rounded, rest: rest - (rounded - sum) }
    }

    /// Sorts as the length does, to 20 bits of its rest, and ends in `vertex`.
    fn key(self, vertex: u32) -> u128 {
        let bits = self.rest.to_bits();
        let rest = if self.rest.is_sign_negative() { !bits } else { bits | 1 << 63 };
        u128::from(self.rounded.to_bits()) << 64 | u128::from(rest >> 32 << 32 | u64::from(vertex))
    }
}

pub(crate) fn distances(graph: &Component, from: u32, out: &mut [f64]) {
    // No length is below this, so a vertex that has it is never reached again.
    const SETTLED: Length = Length { rounded: -1.0, rest: 0.0 };
    let mut known = vec![Length { rounded: f64::INFINITY, rest: 0.0 }; out.len()];
    known[from as usize].rounded = 0.0;
    let mut heap = BinaryHeap::from([Reverse(u128::from(from))]);
    while let Some(Reverse(key)) = heap.pop() {
        let vertex = key as u32;
        let length = std::mem::replace(&mut known[vertex as usize], SETTLED);
        if length == SETTLED {
            continue;
        }
        out[vertex as usize] = length.rounded;
        for (to, edge) in graph.arcs(vertex) {
            let through = length.plus(edge);
            if through < known[to as usize] {
                known[to as usize] = through;
                heap.push(Reverse(through.key(to)));
            }
        }
    }
}
