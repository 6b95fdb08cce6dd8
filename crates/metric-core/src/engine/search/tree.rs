//! Best-first exploration of the search tree, the same on any number of threads.
//!
//! A fixed number of nodes are under way at once. Each sees the state at the moment it was handed
//! out, and results are taken in that order, so timing has no effect on the outcome.

use std::collections::{BTreeMap, VecDeque};
use std::sync::mpsc::{Receiver, RecvTimeoutError, TryRecvError, channel};
use std::time::Duration;

use super::Pricing;
use super::node::{Node, Outcome};
use crate::engine::Job;

const NODES_UNDER_WAY: usize = 8;

pub fn explore(pricing: &dyn Pricing, job: &mut Job<'_>, root: Node) {
    // Bounds are not negative, so their bits sort as they do. Among equals the newest goes first.
    let mut open = BTreeMap::from([((0_u64, usize::MAX), root)]);
    let mut created = 0;
    let mut unfinished = f64::INFINITY;
    rayon::in_place_scope_fifo(|scope| {
        let mut under_way = VecDeque::new();
        while !job.is_done() {
            while under_way.len() < NODES_UNDER_WAY && !job.clock.expired() {
                let Some((_, node)) = open.pop_first() else { break };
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
                Outcome::Split(children) => open.extend(children.into_iter().map(|child| {
                    created += 1;
                    (((child.bound + 0.0).to_bits(), usize::MAX - created), child)
                })),
            }
            let waiting = open.values().next().map(|node| node.bound);
            let bounds = under_way.iter().map(|(bound, _)| *bound).chain(waiting);
            job.prove(bounds.fold(unfinished.min(job.cutoff()), f64::min));
        }
    });
    if crate::engine::tune("STATS", 0.0) > 0.0 {
        eprintln!("nodes {created}");
    }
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
