//! Scala's scales (`.scl`) and keyboard mappings (`.kbm`).

use foldback_protocol::quoted;

use super::{Pitches, Scale, Tuning, decimal, lines, pitch_of};

/// Says which degree of a scale each key plays.
#[derive(Clone, Debug, PartialEq)]
pub struct Keymap {
    keys: std::ops::RangeInclusive<i64>,
    /// The key of the pattern's first entry.
    middle: i64,
    reference: i64,
    reference_pitch: f64,
    /// The degree whose interval lies between one repeat of the pattern and the next.
    octave: i64,
    /// Empty if the keys play one degree after another.
    pattern: Vec<Option<i64>>,
}

/// The lines that are not comments.
struct Values<'a>(std::vec::IntoIter<(usize, &'a str)>);

impl<'a> Values<'a> {
    fn new(text: &'a str) -> Self {
        let mut values: Vec<_> = lines(text).filter(|(_, line)| !line.starts_with('!')).collect();
        while values.pop_if(|(_, line)| line.is_empty()).is_some() {}
        Self(values.into_iter())
    }

    fn next<T>(&mut self, what: &str, parse: impl Fn(&str) -> Option<T>) -> Result<T, String> {
        let (number, line) = self.0.next().ok_or_else(|| format!("it ends before {what}"))?;
        parse(line).ok_or_else(|| match line {
            "" => format!("line {number} is blank where {what} belongs"),
            _ if has_decimal_comma(line) => {
                format!("line {number} has a decimal comma in {}: write a point instead", quoted(line))
            }
            _ => format!("line {number} has {} where {what} belongs", quoted(line)),
        })
    }
}

/// The number that a line begins with, and the text after it.
fn split_number(line: &str) -> (&str, &str) {
    let is_part = |(at, c): &(usize, char)| {
        c.is_ascii_digit()
            || *c == '.'
            || *at == 0 && "+-".contains(*c)
            || *c == ',' && line[at + 1..].starts_with(|next: char| next.is_ascii_digit())
    };
    line.split_at(line.char_indices().take_while(is_part).count())
}

fn has_decimal_comma(line: &str) -> bool {
    split_number(line).0.contains(',')
}

fn whole(line: &str) -> Option<i64> {
    split_number(line).0.parse::<i32>().ok().map(i64::from)
}

/// In semitones. A point makes it cents, and anything else is a ratio. `3,2` could be meant for
/// either, so a comma is not guessed at.
fn interval(line: &str) -> Option<f64> {
    let (number, rest) = split_number(line);
    let count = |word: &str| word.parse::<f64>().ok().filter(|count| *count > 0.0 && !word.contains('.'));
    // Other programs write a step of an equal division as 7\12, which is not the ratio 7.
    if rest.starts_with(['\\', ':']) {
        return None;
    }
    let semitones = match rest.trim_start().strip_prefix('/').filter(|lower| !lower.starts_with(['/', '*'])) {
        Some(lower) => 12.0 * (count(number)? / count(split_number(lower.trim_start()).0)?).log2(),
        None if number.contains('.') => number.parse::<f64>().ok()? / 100.0,
        None => 12.0 * count(number)?.log2(),
    };
    (semitones.abs() < 1e4).then_some(semitones)
}

pub fn read_scale(text: &str) -> Result<Scale, String> {
    let mut values = Values::new(text);
    let description = values.next("the description", |line| Some(line.to_owned()))?;
    let count = values.next("the number of notes", |line| whole(line).filter(|count| *count >= 0))?;
    if count == 0 {
        return Err("it has no notes".to_owned());
    }
    let degrees = (1..=count).map(|note| values.next(&format!("note {note} of {count}"), interval));
    Ok(Scale { description, pitches: Pitches::Degrees(degrees.collect::<Result<_, _>>()?) })
}

impl Default for Keymap {
    fn default() -> Self {
        Self {
            keys: 0..=127,
            middle: 60,
            reference: 60,
            reference_pitch: 60.0,
            octave: 0,
            pattern: Vec::new(),
        }
    }
}

impl Keymap {
    /// Reads the text of a `.kbm` file.
    pub fn read(text: &str) -> Result<Self, String> {
        let mut values = Values::new(text);
        let size = values.next("the size of the map", |line| whole(line).filter(|size| *size >= 0))?;
        let hertz = |line: &str| decimal(split_number(line).0).filter(|hertz| *hertz > 0.0);
        let degree =
            |line: &str| if line.starts_with(['x', 'X']) { Some(None) } else { whole(line).map(Some) };
        let keymap = Self {
            keys: values.next("the first key", whole)?..=values.next("the last key", whole)?,
            middle: values.next("the middle key", whole)?,
            reference: values.next("the reference key", whole)?,
            reference_pitch: pitch_of(values.next("the reference frequency", hertz)?),
            octave: values.next("the degree of the octave", whole)?,
            pattern: ((1..=size).map(|entry| values.next(&format!("entry {entry} of {size}"), degree)))
                .collect::<Result<_, _>>()?,
        };
        match keymap.place(keymap.reference) {
            Some(_) => Ok(keymap),
            None => Err(format!("its reference key, {}, is one that it leaves unmapped", keymap.reference)),
        }
    }

    /// The repeat of the pattern that a key is in, and its degree there.
    fn place(&self, key: i64) -> Option<(i64, i64)> {
        let (distance, size) = (key - self.middle, self.pattern.len() as i64);
        match size {
            0 => Some((0, distance)),
            _ => Some((distance.div_euclid(size), self.pattern[distance.rem_euclid(size) as usize]?)),
        }
    }

    pub(super) fn lay(&self, degrees: &[f64]) -> Tuning {
        let count = degrees.len() as i64;
        let interval = |degree: i64| {
            let within = degree.rem_euclid(count) as usize;
            degree.div_euclid(count) as f64 * degrees[degrees.len() - 1]
                + within.checked_sub(1).map_or(0.0, |index| degrees[index])
        };
        let octave = interval(if self.octave == 0 { count } else { self.octave });
        let height = |key| self.place(key).map(|(repeat, degree)| repeat as f64 * octave + interval(degree));
        Tuning(std::array::from_fn(|key| {
            let key = Some(key as i64).filter(|key| self.keys.contains(key))?;
            Some(self.reference_pitch + height(key)? - height(self.reference)?)
        }))
    }
}
