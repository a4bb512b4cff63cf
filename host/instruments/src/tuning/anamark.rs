//! AnaMark's `.tun` files. Of their three sections of pitches, the most exact that is there counts.

use std::array::from_fn;

use foldback_protocol::quoted;

use super::{KEYS, Pitches, Scale, Tuning, decimal, hertz_of, lines, pitch_of};

/// A line of the form `name = value`.
struct Entry<'a> {
    line: usize,
    /// This and the name are in lower case, without spaces.
    section: String,
    name: String,
    value: &'a str,
}

impl Entry<'_> {
    fn objection(&self, what: &str) -> String {
        format!("line {} has {} where {what} belongs", self.line, quoted(self.value))
    }

    fn number(&self) -> Result<f64, String> {
        self.value.split_whitespace().next().and_then(decimal).ok_or_else(|| self.objection("a number"))
    }

    /// The key in a name such as `note 69`.
    fn key(&self, prefix: &str) -> Option<usize> {
        self.name.strip_prefix(prefix)?.parse().ok().filter(|key| *key < KEYS)
    }
}

fn entries(text: &str) -> Result<Vec<Entry<'_>>, String> {
    let squeeze = |text: &str| text.split_whitespace().collect::<String>().to_lowercase();
    let (mut section, mut entries) = (String::new(), Vec::new());
    for (line, text) in lines(text).filter(|(_, text)| !text.is_empty() && !text.starts_with(';')) {
        if let Some((name, _)) = text.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            section = squeeze(name);
            if section == "scaleend" {
                break;
            }
        } else if let Some((name, value)) = text.split_once('=') {
            let value = match value.trim().strip_prefix('"') {
                Some(inside) => inside.split('"').next(),
                None => value.split(';').next(),
            };
            let value = value.unwrap_or_default().trim();
            entries.push(Entry { line, section: section.clone(), name: squeeze(name), value });
        } else if section.ends_with("tuning") {
            return Err(format!(
                "line {line} has {} where a line such as note 69=6900 belongs",
                quoted(text)
            ));
        }
    }
    Ok(entries)
}

pub fn read(text: &str) -> Result<Scale, String> {
    let entries = entries(text)?;
    let section = |name: &str| entries.iter().filter(|entry| entry.section == name).collect::<Vec<_>>();
    let [whole, exact, functional] = ["tuning", "exacttuning", "functionaltuning"].map(section);
    let hertz = if !functional.is_empty() {
        by_formulas(&functional)?
    } else if whole.iter().chain(&exact).any(|entry| entry.key("note").is_some()) {
        by_cents(&whole, &exact)?
    } else {
        return Err("it has no notes under [Tuning], [Exact Tuning] or [Functional Tuning]".to_owned());
    };
    if let Some(note) = hertz.iter().position(|hertz| !(hertz.is_finite() && *hertz > 0.0)) {
        return Err(format!("it gives note {note} a frequency of {} Hz", hertz[note]));
    }
    let tuning = Tuning(mapping(&section("mapping"))?.map(|note| Some(pitch_of(hertz[note]))));
    let named =
        |name: &str| section("info").into_iter().find(|entry| entry.name == name && !entry.value.is_empty());
    let description = named("description").or_else(|| named("name")).map_or("", |entry| entry.value);
    Ok(Scale { description: description.to_owned(), pitches: Pitches::Keys(Box::new(tuning)) })
}

fn by_cents(whole: &[&Entry<'_>], exact: &[&Entry<'_>]) -> Result<[f64; KEYS], String> {
    let (mut cents, mut base): ([f64; KEYS], f64) = (from_fn(|note| note as f64 * 100.0), hertz_of(0.0));
    for entry in whole.iter().chain(exact) {
        match entry.key("note") {
            Some(note) => cents[note] = entry.number()?,
            None if entry.name == "basefreq" => base = entry.number()?,
            None => {}
        }
    }
    // An exact section that stops early is one period, and repeats.
    if let Some(last) = exact.iter().filter_map(|entry| entry.key("note")).max().filter(|last| *last > 0) {
        for note in last + 1..KEYS {
            cents[note] = cents[note - last] + cents[last];
        }
    }
    Ok(cents.map(|cents| base * (cents / 1200.0).exp2()))
}

fn by_formulas(entries: &[&Entry<'_>]) -> Result<[f64; KEYS], String> {
    let mut hertz = from_fn(|note| hertz_of(note as f64));
    for entry in entries {
        if let Some(note) = entry.key("note") {
            apply(entry.value, note, &mut hertz).ok_or_else(|| entry.objection("a formula"))?;
        } else if entry.name == "initequal" {
            let pair = entry.value.trim_matches(['(', ')']).split_once(',');
            let (base, at) = (pair.and_then(|(base, at)| Some((decimal(base)?, decimal(at)?))))
                .ok_or_else(|| entry.objection("a pair such as (69,440)"))?;
            hertz = from_fn(|note| at * ((note as f64 - base) / 12.0).exp2());
        }
    }
    Ok(hertz)
}

/// A formula is `#` a frequency, `*` and `/` a factor, `%` cents, `+` a frequency, and `~` how many
/// notes in a row it is for. Or it is `!` a frequency, to which the note takes all the others along.
fn apply(formula: &str, note: usize, hertz: &mut [f64; KEYS]) -> Option<()> {
    const SIGNS: [char; 7] = ['#', '*', '/', '%', '+', '~', '!'];
    let formula: String = formula.split_whitespace().collect();
    let formula = formula.replace(">+", ">").replace("%+", "%").replace("~+", "~");
    let term = |sign: char| formula.split_once(sign).and_then(|(_, rest)| rest.split(SIGNS).next());
    let number = |sign: char, default: f64| term(sign).map_or(Some(default), decimal);
    formula.starts_with(SIGNS).then_some(())?;
    if let Some(wanted) = term('!') {
        let factor = decimal(wanted)? / hertz[note];
        *hertz = hertz.map(|hertz| hertz * factor);
        return Some(());
    }
    let factor = number('*', 1.0)? / number('/', 1.0)? * (number('%', 0.0)? / 1200.0).exp2();
    let count = number('~', 1.0)?.clamp(-128.0, 128.0) as isize;
    let notes = (0..count.abs().max(1)).filter_map(|done| note.checked_add_signed(done * count.signum()));
    for note in notes.filter(|note| *note < KEYS) {
        let frequency = |term: &str| match term.split_at_checked(1)? {
            ("=", other) => hertz.get(other.parse::<usize>().ok()?).copied(),
            (">", distance) => Some(hertz[note.saturating_add_signed(distance.parse().ok()?).min(KEYS - 1)]),
            _ => decimal(term),
        };
        hertz[note] = frequency(term('#').unwrap_or(">0"))? * factor + frequency(term('+').unwrap_or("0"))?;
    }
    Some(())
}

/// The note that each key plays.
fn mapping(entries: &[&Entry<'_>]) -> Result<[usize; KEYS], String> {
    let (mut notes, mut size): ([usize; KEYS], usize) = (from_fn(|key| key), 0);
    for entry in entries {
        match entry.key("keyboard") {
            Some(key) => notes[key] = (entry.number()? as usize).min(KEYS - 1),
            None if entry.name == "loopsize" => size = entry.number()? as usize,
            None => {}
        }
    }
    Ok(from_fn(|key| {
        let within = key.checked_rem(size).unwrap_or(key);
        (notes[within] + key - within).min(KEYS - 1)
    }))
}
