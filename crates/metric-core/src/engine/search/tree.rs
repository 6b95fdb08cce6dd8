//! Best-first exploration of the search tree, the same on any number of threads.
//!
//! A fixed number of nodes are under way at once. Each sees the state at the moment it was handed
//! out, and results are taken in that order, so timing has no effect on the outcome.

use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};
use std::sync::mpsc::{Receiver, RecvTimeoutError, TryRecvError, channel};
use std::time::Duration;

use super::Pricing;
use super::node::{Node, Outcome};
use crate::engine::Job;

const NODES_UNDER_WAY: usize = 8;

/// The nodes that wait, lowest bound first, and among equals the newest.
#[derive(Default)]
struct Frontier {
    nodes: BTreeMap<(u64, Reverse<usize>), Node>,
    added: usize,
}

impl Frontier {
    fn add(&mut self, nodes: Vec<Node>) {
        for node in nodes {
            self.added += 1;
            // Bounds are not negative, so their bits sort as they do.
            self.nodes.insert(((node.bound + 0.0).to_bits(), Reverse(self.added)), node);
        }
    }
}

/// Returns a bound on the clusterings of `roots`. `elsewhere` is one on all others.
pub fn explore(pricing: &dyn Pricing, job: &mut Job<'_>, roots: Vec<Node>, elsewhere: f64) -> f64 {
    let mut open = Frontier::default();
    open.add(roots);
    let (mut unfinished, mut bound) = (f64::INFINITY, 0.0);
    rayon::in_place_scope_fifo(|scope| {
        let mut under_way = VecDeque::new();
        while !job.is_done() {
            while under_way.len() < NODES_UNDER_WAY && !job.clock.expired() {
                let Some((_, node)) = open.nodes.pop_first() else { break };
                let (sender, receiver) = channel();
                under_way.push_back((node.bound, receiver));
                let mut own = job.clone();
                scope.spawn_fifo(move |_| {
                    let outcome = node.process(pricing, &mut own);
                    // Nobody listens once the search is done.
                    sender.send((outcome, own.best)).ok();
                });
            }
            let Some((_, receiver)) = under_way.pop_front() else { break };
            let Some((outcome, best)) = wait_for(&receiver) else { break };
            job.offer(best);
            match outcome {
                Outcome::Unfinished(bound) => unfinished = unfinished.min(bound),
                Outcome::Split(children) => open.add(children),
            }
            let waiting = open.nodes.values().next().map(|node| node.bound);
            let bounds = under_way.iter().map(|(bound, _)| *bound).chain(waiting);
            bound = bounds.fold(unfinished.min(job.cutoff()), f64::min);
            job.prove(bound.min(elsewhere));
        }
    });
    bound
}

/// `None` if the task panicked. A thread of the pool works while it waits: it may be the only one.
fn wait_for<T>(receiver: &Receiver<T>) -> Option<T> {
    loop {
        match receiver.try_recv() {
            Err(TryRecvError::Empty) => {}
            result => return result.ok(),
        }
        if rayon::yield_now() != Some(rayon::Yield::Executed) {
            match receiver.recv_timeout(Duration::from_micros(500)) {
                Err(RecvTimeoutError::Timeout) => {}
                result => return result.ok(),
            }
        }
    }
}
