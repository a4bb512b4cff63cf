use foldback_protocol::{Address, ChannelSet, Param, Port, TrackId, Value, param::Kind, show::Starter};

fn accept(param: Param, value: impl Into<Value>) -> Option<Value> {
    param.spec().kind.accept(value.into()).ok()
}

#[test]
fn every_address_reads_back_as_itself() {
    for address in Starter::Demo.show().addresses() {
        assert_eq!(address.to_string().parse(), Ok(address));
    }
    assert_eq!("/track/7/signal/freq".parse::<Address>(), Ok(TrackId(7).at(Param::SignalFreq)));
    assert!("/track/07/gain".parse::<Address>().is_err());
}

#[test]
fn every_default_passes_its_own_check() {
    for param in Param::ALL {
        let default = param.spec().kind.default_value();
        assert_eq!(accept(*param, default.clone()), Some(default), "{param:?}");
    }
}

#[test]
fn numbers_are_clamped_and_nonsense_is_refused() {
    assert_eq!(accept(Param::Gain, 40.0), Some(12.0.into()));
    assert_eq!(accept(Param::Gain, f32::NEG_INFINITY), Some((-144.0).into()));
    assert_eq!(accept(Param::Mute, Value::Count(5)), Some(true.into()));
    assert_eq!(accept(Param::Gain, f32::NAN), None);
    assert_eq!(accept(Param::Mute, f32::NAN), None);
    assert_eq!(accept(Param::Gain, true), None);
    assert_eq!(accept(Param::Gain, "3"), None);
    assert_eq!(accept(Param::Name, 3.0), None);
    assert_eq!(accept(Param::Color, "red"), None);
}

#[test]
fn a_name_is_measured_in_characters() {
    assert!(accept(Param::Name, "🎸".repeat(64).as_str()).is_some());
    assert!(accept(Param::Name, "a".repeat(65).as_str()).is_none());
}

#[test]
fn every_taper_rises_and_inverts() {
    for param in Param::ALL {
        let Kind::Number(range) = param.spec().kind else { continue };
        assert_eq!((range.value_at(0.0), range.position(range.max)), (range.min, 1.0));
        for step in 1..=100 {
            let position = step as f32 / 100.0;
            assert!(range.value_at(position) > range.value_at(position - 0.01));
            assert!(
                (range.position(range.value_at(position)) - position).abs() < 1e-4,
                "{param:?} at {position}"
            );
        }
    }
}

#[test]
fn channel_sets_are_tidied_and_offer_only_whole_pairs() {
    let set: ChannelSet = "4, 1-2,2".parse().unwrap();
    assert_eq!(set.to_string(), "1-2,4");
    assert_eq!(set.ports(8), [Port::Mono(1), Port::Mono(2), Port::Stereo(1), Port::Mono(4)]);
    assert_eq!(set.highest(3), 2);
    assert!("3-1".parse::<ChannelSet>().is_err());
}
