//! Turns a track's values into the numbers that the strip's kernels use.

use std::f64::consts::LOG10_2;

use foldback_protocol::{
    Decibels, Hertz, Param, Values,
    curves::{Filter, GATE_RATIO},
    param::EQ_BANDS,
    show::Shape,
};

use crate::audio::strip::{CompressorControls, Controls, GateControls};

/// `fader` is the gain after mute and groups.
pub fn controls(values: &Values, fader: f64, rate: Hertz) -> Controls {
    let number = |param| values.number(param);
    let frames = |param| number(param) * f64::from(rate.0) / 1000.0;
    let pace = |param| 1.0 - (-1.0 / frames(param)).exp();
    let doublings = |param| number(param) / (20.0 * LOG10_2);

    let [high_pass, steeper] =
        Filter::high_pass(number(Param::HpfFreq), number(Param::HpfSlope) == 24.0, rate)
            .map(|half| half.enabled(values.is_on(Param::HpfOn)));
    let key = Filter::band_pass(number(Param::GateKeyFreq), number(Param::GateKeyQ), rate)
        .enabled(values.is_on(Param::GateKeyOn));
    let [eq1, eq2, eq3, eq4, eq5] = EQ_BANDS.map(|[shape, hertz, gain, q]| {
        let shape = values.text(shape).parse().unwrap_or(Shape::Peak);
        Filter::band(shape, number(hertz), Decibels(number(gain)), number(q), rate)
            .enabled(values.is_on(Param::EqOn))
    });
    let gate_ratio = number(Param::GateRatio);
    Controls {
        trim: values.gain(Param::Trim) * if values.is_on(Param::Polarity) { -1.0 } else { 1.0 },
        fader,
        is_soloed: values.is_on(Param::Solo),
        gate: GateControls {
            is_on: values.is_on(Param::GateOn),
            threshold: values.gain(Param::GateThreshold),
            floor: 1.0 / values.gain(Param::GateRange),
            expansion: if gate_ratio < GATE_RATIO { (gate_ratio - 1.0).max(1e-9) } else { 0.0 },
            attack: pace(Param::GateAttack),
            hold: frames(Param::GateHold),
            release: pace(Param::GateRelease),
        },
        compressor: CompressorControls {
            is_on: values.is_on(Param::CompOn),
            threshold: doublings(Param::CompThreshold),
            slope: 1.0 - 1.0 / number(Param::CompRatio),
            knee: doublings(Param::CompKnee),
            attack: pace(Param::CompAttack),
            release: pace(Param::CompRelease),
            makeup: doublings(Param::CompMakeup),
            is_sidechained: number(Param::CompSidechain) != 0.0,
        },
        filters: [high_pass, steeper, key, eq1, eq2, eq3, eq4, eq5],
    }
}
