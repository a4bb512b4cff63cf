//! Slows the guessing of passwords, for each address.

use std::{
    collections::HashMap,
    net::{IpAddr, Ipv6Addr},
    time::{Duration, Instant},
};

use foldback_protocol::{Code, Refusal};

/// So many wrong passwords cost nothing. Each after that doubles the wait, from one second.
const FREE: u32 = 5;
const LONGEST_WAIT: Duration = Duration::from_secs(60);
const FORGOTTEN: Duration = Duration::from_secs(15 * 60);

/// For each address, how many attempts have failed, and when the last began.
#[derive(Default)]
pub struct Throttle(HashMap<IpAddr, (u32, Instant)>);

/// One machine can take any address of its IPv6 network.
fn key(address: IpAddr) -> IpAddr {
    match address.to_canonical() {
        IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into(),
        address => address,
    }
}

impl Throttle {
    /// Counts an attempt as a failure before it is made, so that many at once gain nothing.
    pub fn begin(&mut self, address: IpAddr, now: Instant) -> Result<(), Refusal> {
        self.0.retain(|_, (_, last)| now - *last < FORGOTTEN);
        let (failures, last) = self.0.entry(key(address)).or_insert((0, now));
        let wait = failures
            .checked_sub(FREE)
            .map_or(Duration::ZERO, |extra| Duration::from_secs(1 << extra.min(8)).min(LONGEST_WAIT));
        let left = wait.saturating_sub(now - *last);
        if !left.is_zero() {
            return Err(Code::Limit
                .because(format!("too many wrong passwords; try again in {} s", left.as_secs_f64().ceil())));
        }
        (*failures, *last) = (*failures + 1, now);
        Ok(())
    }

    /// Only this one attempt is forgiven, or one good password would pay for guessing others.
    pub fn succeed(&mut self, address: IpAddr) {
        self.0.entry(key(address)).and_modify(|(failures, _)| *failures = failures.saturating_sub(1));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_hour_allows_few_guesses_and_costs_other_addresses_nothing() {
        let (mut throttle, start) = (Throttle::default(), Instant::now());
        let guesser = |second: u16| IpAddr::from([0x2001, 0xDB8, 0, 0, 0, 0, 0, second]);
        let allowed: Vec<_> = (0..3600)
            .filter(|&second| {
                throttle.begin(guesser(second), start + Duration::from_secs(second.into())).is_ok()
            })
            .collect();
        assert_eq!((&allowed[..12], allowed.len()), (&[0, 1, 2, 3, 4, 5, 7, 11, 19, 35, 67, 127][..], 69));
        for _ in 0..20 {
            throttle.begin([192, 0, 2, 1].into(), start + Duration::from_secs(3600)).unwrap();
            throttle.succeed([192, 0, 2, 1].into());
        }
    }
}
