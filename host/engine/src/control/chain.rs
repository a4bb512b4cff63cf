//! Which links of a chain can keep running while it is rearranged.

use super::route::Link;

/// The links that are in both chains and need not move. Any other is faded out and in again, and
/// lets the dry sound by meanwhile.
///
/// Moving one link past others is the same as moving those past it, so there is a choice. A link
/// with latency stays if it can: it may be a limiter that guards someone's ears. After that, those
/// that moved least stay.
pub fn staying(old: &[Link], new: &[Link], has_latency: impl Fn(Link) -> bool) -> Vec<Link> {
    let places =
        |(from, link): (usize, &Link)| Some((*link, from, new.iter().position(|other| other == link)?));
    let mut candidates: Vec<_> = old.iter().enumerate().filter_map(places).collect();
    candidates.sort_by_key(|&(link, from, to)| (!has_latency(link), from.abs_diff(to)));
    let mut kept: Vec<(Link, usize, usize)> = Vec::new();
    for (link, from, to) in candidates {
        if kept.iter().all(|&(_, other_from, other_to)| (from < other_from) == (to < other_to)) {
            kept.push((link, from, to));
        }
    }
    kept.into_iter().map(|(link, ..)| link).collect()
}
