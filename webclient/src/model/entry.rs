//! Values as people type them.

use foldback_protocol::param::{Range, Taper, Unit};

/// Reads a typed value. One that is out of range is refused, since `60` for `-6.0` would be loud.
pub fn parse(range: &Range, typed: &str) -> Result<f32, String> {
    let text: String = typed.to_lowercase().replace(['−', '–'], "-").split_whitespace().collect();
    let text = text.strip_suffix(&range.unit.symbol().to_lowercase()).unwrap_or(&text);
    let value = match range.unit {
        Unit::Decibels if range.taper == Taper::Fader && ["-inf", "-∞", "off"].contains(&text) => {
            Some(range.min)
        }
        Unit::PerMinute if text == "steady" => Some(0.0),
        Unit::Attenuation => number(text).map(f32::abs),
        Unit::Milliseconds => {
            text.strip_suffix('s').map_or_else(|| number(text), |seconds| Some(number(seconds)? * 1000.0))
        }
        Unit::Pan => pan(text),
        Unit::Hertz => frequency(text),
        Unit::Seconds => text.split(':').try_fold(0.0, |total, part| Some(total * 60.0 + number(part)?)),
        _ => number(text),
    };
    let [min, max] = [range.min, range.max].map(|limit| super::format::full(range.unit, limit));
    match value {
        None => Err(format!("“{}” is not a value. Try {}.", typed.trim(), examples(range))),
        Some(value) if !(range.min..=range.max).contains(&value) => {
            Err(format!("It runs from {min} to {max}."))
        }
        Some(value) => Ok(value),
    }
}

/// What can be typed.
pub fn examples(range: &Range) -> &'static str {
    match range.unit {
        Unit::Decibels if range.taper == Taper::Fader => "-6, -6.5 dB or -inf",
        Unit::Decibels => "-6 or -6.5 dB",
        Unit::Pan => "L30, C or R100",
        Unit::Hertz => "440 or 2.5k",
        Unit::Seconds => "1:30",
        Unit::Milliseconds => "120 or 1.5 s",
        Unit::Ratio | Unit::Plain => "2 or 3.5",
        Unit::Attenuation => "12",
        Unit::PerMinute | Unit::Percent => "60",
    }
}

fn number(text: &str) -> Option<f32> {
    text.replace(',', ".").parse().ok().filter(|number: &f32| number.is_finite())
}

fn frequency(text: &str) -> Option<f32> {
    match (text.strip_suffix('k'), text.split_once(',')) {
        (Some(thousands), _) => Some(number(thousands)? * 1000.0),
        // Nobody gives a frequency to three decimals, so `1,000` is a thousand.
        (None, Some((thousands, rest))) if rest.len() == 3 => number(&[thousands, rest].concat()),
        _ => number(text),
    }
}

fn pan(text: &str) -> Option<f32> {
    let side = |letter| text.strip_prefix(letter).or_else(|| text.strip_suffix(letter));
    let share = |percent: &str| if percent.is_empty() { Some(1.0) } else { Some(number(percent)? / 100.0) };
    match (text, side('l'), side('r')) {
        ("c" | "centre" | "center", ..) => Some(0.0),
        (_, Some(percent), _) => share(percent).map(|share| -share),
        (_, _, Some(percent)) => share(percent),
        _ => number(text).map(|number| if number.abs() > 1.0 { number / 100.0 } else { number }),
    }
}

#[cfg(test)]
mod tests {
    use foldback_protocol::{Param, param::Kind};

    fn parse(param: Param, typed: &str) -> Option<f32> {
        let Kind::Number(range) = param.spec().kind else { unreachable!() };
        super::parse(&range, typed).ok()
    }

    #[test]
    fn every_usual_spelling_is_read() {
        for (param, typed, value) in [
            (Param::Gain, "-6", -6.0),
            (Param::Gain, " −6 dB ", -6.0),
            (Param::Gain, "-6,5", -6.5),
            (Param::Gain, "+3DB", 3.0),
            (Param::Gain, "-inf", -144.0),
            (Param::Gain, "−∞ dB", -144.0),
            (Param::SignalFreq, "2.5k", 2500.0),
            (Param::SignalFreq, "2,5 kHz", 2500.0),
            (Param::SignalFreq, "1,000", 1000.0),
            (Param::CompRelease, "1,5 s", 1500.0),
            (Param::CompRelease, "80ms", 80.0),
            (Param::CompRatio, "4:1", 4.0),
            (Param::Pan, "L30", -0.3),
            (Param::Pan, "r", 1.0),
            (Param::Pan, "-50", -0.5),
            (Param::PlayerPosition, "1:30", 90.0),
        ] {
            assert_eq!(parse(param, typed), Some(value), "{typed}");
        }
    }

    #[test]
    fn nonsense_and_slips_are_refused() {
        for typed in ["", "loud", "NaN", "inf", "60", "6k", "--6"] {
            assert_eq!(parse(Param::Gain, typed), None, "{typed}");
        }
    }
}
