//! Who changed each value last, and when. Time here is a count of changes.

use std::collections::{HashMap, HashSet};

use foldback_protocol::Address;

use crate::desk::presence::Person;

struct Stamp {
    person: Person,
    time: u64,
    /// When anyone but that person last changed it.
    others: u64,
}

#[derive(Default)]
pub struct Authors {
    stamps: HashMap<Address, Stamp>,
    time: u64,
    /// Whose work is being done. What a fade or a plug-in changes is nobody's.
    current: Option<Person>,
}

impl Stamp {
    fn by_other_than(&self, person: &Person) -> u64 {
        if self.person == *person { self.others } else { self.time }
    }
}

impl Authors {
    pub fn now(&self) -> u64 {
        self.time
    }

    pub fn begin(&mut self, person: Person) {
        (self.current, self.time) = (Some(person), self.time + 1);
    }

    pub fn end(&mut self) {
        self.current = None;
    }

    pub fn note(&mut self, address: Address) {
        if let Some(person) = self.current.clone() {
            let others = self.stamps.get(&address).map_or(0, |stamp| stamp.by_other_than(&person));
            self.stamps.insert(address, Stamp { person, time: self.time, others });
        }
    }

    /// Whether anyone but `person` has changed a value after a time.
    pub fn has_other(&self, address: Address, person: &Person, time: u64) -> bool {
        self.stamps.get(&address).is_some_and(|stamp| stamp.by_other_than(person) > time)
    }

    /// Every value of which that is so.
    pub fn overtaken(&self, person: &Person, time: u64) -> HashSet<Address> {
        self.stamps
            .iter()
            .filter(|(_, stamp)| stamp.by_other_than(person) > time)
            .map(|(address, _)| *address)
            .collect()
    }
}
