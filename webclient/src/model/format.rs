//! Values as people read them, and the steps in which they move.

use foldback_protocol::{
    Decibels,
    param::{Range, Taper, Unit},
};

/// A value without its unit, as on a strip.
pub fn bare(unit: Unit, value: f32) -> String {
    match unit {
        Unit::Decibels if f64::from(value) <= Decibels::SILENCE.0 => "−∞".to_owned(),
        Unit::Decibels if value.abs() < 0.05 => "0.0".to_owned(),
        Unit::Decibels => format!("{value:+.1}").replace('-', "−"),
        Unit::Attenuation => format!("{value:.1}"),
        Unit::Ratio if value >= 20.0 => format!("{value:.0}:1"),
        Unit::Ratio => format!("{value:.1}:1"),
        Unit::Milliseconds | Unit::Plain => three_figures(value).to_string(),
        Unit::Hertz if value < 10.0 => three_figures(value).to_string(),
        Unit::Pan => match (value * 100.0).round() as i32 {
            0 => "C".to_owned(),
            percent => format!("{}{}", if percent < 0 { 'L' } else { 'R' }, percent.abs()),
        },
        Unit::Hertz if value >= 1000.0 => format!("{}k", (value / 10.0).round() / 100.0),
        Unit::Seconds => format!("{}:{:02}", value as u32 / 60, value as u32 % 60),
        Unit::Percent if value < 10.0 => format!("{value:.1}"),
        Unit::Hertz | Unit::PerMinute | Unit::Percent => format!("{value:.0}"),
    }
}

/// A value with its unit.
pub fn full(unit: Unit, value: f32) -> String {
    match (unit, bare(unit, value)) {
        (Unit::Pan | Unit::Seconds | Unit::Ratio | Unit::Plain, text) => text,
        (Unit::Milliseconds, _) if value >= 1000.0 => format!("{} s", three_figures(value / 1000.0)),
        (Unit::PerMinute, _) if value == 0.0 => "Steady".to_owned(),
        (_, text) if text.ends_with('k') => text.replace('k', " kHz"),
        (_, text) => format!("{text} {}", unit.symbol()),
    }
}

/// Three significant figures, and no more than two decimals.
fn three_figures(value: f32) -> f32 {
    let scale = if value < 10.0 {
        100.0
    } else if value < 100.0 {
        10.0
    } else {
        1.0
    };
    (value * scale).round() / scale
}

/// A file's size.
pub fn bytes(count: u64) -> String {
    if count < 1_000_000 {
        format!("{} kB", count.div_ceil(1000))
    } else {
        format!("{:.1} MB", count as f64 / 1e6)
    }
}

/// The value at a position of a control, rounded to what is shown.
pub fn dragged(range: &Range, position: f32) -> f32 {
    let value = range.value_at(position);
    let steps_per_unit = match range.unit {
        Unit::Pan if value.abs() < 0.025 => return 0.0,
        Unit::Pan => 100.0,
        Unit::Milliseconds | Unit::Plain => return three_figures(value).clamp(range.min, range.max),
        Unit::Hertz if value < 10.0 => 100.0,
        Unit::Hertz if value >= 1000.0 => 0.1,
        Unit::Hertz | Unit::PerMinute => 1.0,
        Unit::Decibels | Unit::Attenuation | Unit::Ratio | Unit::Seconds | Unit::Percent => 10.0,
    };
    ((value * steps_per_unit).round() / steps_per_unit).clamp(range.min, range.max)
}

/// The value after a number of presses of an arrow key.
pub fn stepped(range: &Range, value: f32, steps: f32) -> f32 {
    /// Below this a fader steps straight to and from silence.
    const LOWEST_STEP: f32 = -80.0;
    let next = match (range.taper, range.unit) {
        (Taper::Fader, _) if value < LOWEST_STEP && steps > 0.0 => LOWEST_STEP,
        (Taper::Fader, _) if value + 0.5 * steps < LOWEST_STEP => range.min,
        (_, Unit::Decibels | Unit::Attenuation) => value + 0.5 * steps,
        (Taper::Logarithmic, _) => value * (steps / 12.0).exp2(),
        (_, Unit::Pan) => (value * 100.0 + 5.0 * steps).round() / 100.0,
        _ => value + steps,
    };
    next.clamp(range.min, range.max)
}

/// The nearest of so many evenly spaced values from 0 to 1.
pub fn snapped(value: f32, steps: u32) -> f32 {
    let last = steps.saturating_sub(1).max(1) as f32;
    (value.clamp(0.0, 1.0) * last).round() / last
}

/// A value from 0 to 1 after presses of an arrow key: a hundredth each, and at least one of its steps.
pub fn nudged(value: f32, steps: u32, presses: f32) -> f32 {
    if steps < 2 {
        return (value + presses / 100.0).clamp(0.0, 1.0);
    }
    snapped(
        value + (presses.abs() / 100.0).max(presses.abs().ceil() / (steps - 1) as f32).copysign(presses),
        steps,
    )
}

/// A plug-in's words for a value, without the six decimals that many give every number.
pub fn tidied(text: &str) -> String {
    let (number, rest) =
        text.split_at(text.find(|next: char| !"-.0123456789".contains(next)).unwrap_or(text.len()));
    let short = match (number.parse::<f64>(), number.split_once('.')) {
        (Ok(value), Some((_, decimals))) if decimals.len() > 3 => {
            let scale = 10_f64.powi((2.0 - value.abs().log10().floor()).clamp(0.0, 4.0) as i32);
            ((value * scale).round() / scale + 0.0).to_string()
        }
        _ => number.to_owned(),
    };
    short.replace('-', "−") + rest
}

/// A file's name, or that of a sound that comes with Foldback or with the host's system.
pub fn sound_name(name: &str) -> String {
    match name.split_once(':') {
        Some(("builtin", own)) => format!("{own} (built in)"),
        Some(("system", file)) => format!("{file} (installed)"),
        _ => name.to_owned(),
    }
}

/// Whether dark text reads better than light on a `#rrggbb` colour.
pub fn is_light(color: &str) -> bool {
    let [_, red, green, blue] =
        u32::from_str_radix(color.trim_start_matches('#'), 16).unwrap_or(0).to_be_bytes();
    let linear = |channel: u8| (f32::from(channel) / 255.0).powf(2.2);
    0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue) > 0.19
}

#[cfg(test)]
mod tests {
    use super::*;

    const FADER: Range =
        Range { min: -144.0, max: 12.0, default: 0.0, unit: Unit::Decibels, taper: Taper::Fader };

    #[test]
    fn values_read_as_on_a_desk() {
        for (unit, value, text) in [
            (Unit::Decibels, -3.04, "−3.0 dB"),
            (Unit::Decibels, -0.01, "0.0 dB"),
            (Unit::Decibels, 1.5, "+1.5 dB"),
            (Unit::Decibels, -144.0, "−∞ dB"),
            (Unit::Pan, -0.35, "L35"),
            (Unit::Hertz, 95.2, "95 Hz"),
            (Unit::Hertz, 2500.0, "2.5 kHz"),
            (Unit::Milliseconds, 0.5, "0.5 ms"),
            (Unit::Milliseconds, 1800.0, "1.8 s"),
            (Unit::Ratio, 3.0, "3.0:1"),
            (Unit::Seconds, 65.9, "1:05"),
        ] {
            assert_eq!(full(unit, value), text);
        }
    }

    #[test]
    fn a_plug_ins_words_lose_only_their_spare_decimals() {
        let tidy =
            ["-20.000000 dB", "0.123456", "14000.000000 Hz", "-0.000001", "1.50 kHz", "1.2.3456", "Hall"]
                .map(tidied);
        assert_eq!(tidy, ["−20 dB", "0.123", "14000 Hz", "0", "1.50 kHz", "1.2.3456", "Hall"]);
    }

    #[test]
    fn a_key_moves_a_plug_ins_value_by_at_least_one_step() {
        let moved = [(0, 1.0), (5, 0.2), (5, -1.0), (1001, 1.0), (3, 6.0)]
            .map(|(steps, presses)| nudged(0.5, steps, presses));
        assert_eq!(moved, [0.51, 0.75, 0.25, 0.51, 1.0]);
    }

    #[test]
    fn keys_step_in_and_out_of_silence() {
        assert_eq!(stepped(&FADER, -3.0, -1.0), -3.5);
        assert_eq!(stepped(&FADER, -144.0, 1.0), -80.0);
        assert_eq!(stepped(&FADER, -80.0, -1.0), -144.0);
    }

    #[test]
    fn a_fader_at_the_bottom_is_silent_and_at_its_mark_is_unity() {
        assert_eq!([0.0, 0.75].map(|position| dragged(&FADER, position)), [-144.0, 0.0]);
    }
}
