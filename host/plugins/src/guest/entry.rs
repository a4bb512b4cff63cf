//! Finds the value that a user has typed in a plug-in's own words.
//!
//! Many plug-ins have no parser, and many that do read "abc" or "-6,5" as some number without a
//! word. So an answer counts only if the plug-in then shows it as what was typed.

/// The number that a text begins with, in its basic unit: `2.5k` and `2,5 kHz` are 2500.
fn number_in(text: &str) -> Option<f64> {
    let text = text.trim().replace('−', "-").replace(',', ".").replace('∞', "inf").to_lowercase();
    let unsigned = text.trim_start_matches(['-', '+']);
    let digits = if unsigned.starts_with("inf") {
        3
    } else {
        unsigned.bytes().take_while(|byte| b"0123456789.".contains(byte)).count()
    };
    let (number, unit) = text.split_at(text.len() - unsigned.len() + digits);
    let scale = match unit.trim() {
        "k" | "khz" => 1e3,
        _ => 1.0,
    };
    Some(number.parse::<f64>().ok()? * scale)
}

/// `show` gives the plug-in's words for a value from 0 to 1, and `guess` is what its own parser
/// made of the text. A number out of range is refused, since `60` for `-6.0` would be loud.
pub fn value_of(
    typed: &str,
    steps: u32,
    guess: Option<f64>,
    mut show: impl FnMut(f64) -> Option<String>,
) -> Option<f64> {
    // One that calls itself continuous may have words all the same.
    let steps = if steps < 2 && number_in(typed).is_none() { 129 } else { steps };
    let each_step = (0..steps.min(1024)).map(|step| f64::from(step) / f64::from((steps - 1).max(1)));
    let mut known =
        guess.into_iter().chain(each_step).chain([0.0, 1.0]).filter(|value| (0.0..=1.0).contains(value));
    if let Some(value) = known
        .find(|&value| show(value).is_some_and(|shown| shown.to_lowercase() == typed.trim().to_lowercase()))
    {
        return Some(value);
    }
    let (wanted, mut shown) = (number_in(typed)?, |value| number_in(&show(value)?));
    if let Some(guess) =
        guess.filter(|&guess| shown(guess).is_some_and(|found| (found / wanted - 1.0).abs() <= 1e-4))
    {
        return Some(guess);
    }
    if let Some(end) = [0.0, 1.0].into_iter().find(|&end| shown(end) == Some(wanted)) {
        return Some(end);
    }
    // An end may have a word, such as "Off", so the direction is taken from inside.
    let sign = if shown(0.75)? < shown(0.25)? { -1.0 } else { 1.0 };
    if shown(0.0).is_some_and(|first| sign * wanted < sign * first)
        || shown(1.0).is_some_and(|last| sign * wanted > sign * last)
    {
        return None;
    }
    // A shown number is rounded, and so stands for a stretch of values. This is its middle.
    let edges = [false, true].map(|is_far_edge| {
        let (mut low, mut high) = (0.0, 1.0);
        for _ in 0..30 {
            let middle = (low + high) / 2.0;
            let is_before = shown(middle)
                .map_or(middle < 0.5, |found| sign * found < sign * wanted || is_far_edge && found == wanted);
            *if is_before { &mut low } else { &mut high } = middle;
        }
        (low + high) / 2.0
    });
    Some(((edges[0] + edges[1]) / 2.0 * 1e8).round() / 1e8)
}

#[cfg(test)]
mod tests {
    use super::value_of;

    #[test]
    fn a_number_is_found_as_people_type_it_whatever_the_plug_in_guesses() {
        let gain = |value: f64| Some(format!("{:.1} dB", 40.0 * value - 20.0));
        for (typed, expected) in
            [("-6", 0.35), ("−6 dB", 0.35), ("-6,5", 0.3375), ("0", 0.5), ("+20.0 db", 1.0)]
        {
            assert!((value_of(typed, 0, Some(0.5), gain).unwrap() - expected).abs() < 1e-6, "{typed}");
        }
        for typed in ["abc", "60", "-inf", ""] {
            assert_eq!(value_of(typed, 0, Some(0.5), gain), None, "{typed}");
        }
    }

    #[test]
    fn a_falling_scale_with_changing_units_and_a_word_at_one_end_is_followed() {
        let cutoff = |value: f64| match 20_000.0 * 0.001_f64.powf(value) {
            _ if value == 0.0 => Some("Off".to_owned()),
            hertz @ 1000.0.. => Some(format!("{:.2} kHz", hertz / 1000.0)),
            hertz => Some(format!("{hertz:.0} Hz")),
        };
        for (typed, shown) in [("2.5k", "2.50 kHz"), ("440", "440 Hz"), ("off", "Off")] {
            assert_eq!(cutoff(value_of(typed, 0, None, cutoff).unwrap()).unwrap(), shown);
        }
    }
}
