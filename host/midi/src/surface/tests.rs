use foldback_protocol::Param;

use super::*;

const SURFACE: Endpoint = Endpoint::Virtual(1);

struct Rig {
    surfaces: Surfaces,
    place: Place,
    now: Instant,
}

impl Rig {
    fn new(control: &str, mode: Mode, position: f32, steps: u32) -> Self {
        Self::with(
            Mapping::new(Param::Tempo.into(), SURFACE, 1, control.parse().unwrap(), mode),
            position,
            steps,
        )
    }

    fn with(mapping: Mapping, position: f32, steps: u32) -> Self {
        let mut surfaces = Surfaces::default();
        surfaces.set([Mapping { feedback: Some(SURFACE), ..mapping }].into_iter());
        Self { surfaces, place: Place { position, steps }, now: Instant::now() }
    }

    /// The position afterwards, in thousandths.
    fn play(&mut self, messages: &[[u8; 3]]) -> i32 {
        for message in messages {
            let moves = self.surfaces.hear(&SURFACE, *message, self.now, |_| Some(self.place));
            moves.into_iter().for_each(|(_, position)| self.place.position = position);
        }
        (1000.0 * self.place.position).round() as i32
    }

    fn feedback(&mut self, after: u64) -> Vec<[u8; 3]> {
        self.now += Duration::from_millis(after);
        self.surfaces
            .feedback(self.now, |_, _| Some(self.place.position))
            .into_iter()
            .map(|(_, message)| message)
            .collect()
    }
}

#[test]
fn each_kind_of_control_is_read_at_its_full_resolution() {
    let read = |control, messages: &[[u8; 3]]| Rig::new(control, Mode::Absolute, 0.1, 0).play(messages);
    assert_eq!(read("cc/7", &[[0xB0, 7, 127], [0xB1, 7, 0], [0xB0, 8, 0]]), 1000);
    assert_eq!(read("cc14/7", &[[0xB0, 7, 64], [0xB0, 39, 33]]), 502);
    assert_eq!(read("bend", &[[0xE0, 33, 32]]), 252);
    assert_eq!(read("note/5", &[[0x90, 5, 1]]), 1000);
    let other = [[0xB0, 101, 0], [0xB0, 100, 0], [0xB0, 6, 2]];
    assert_eq!(
        read(
            "nrpn/130",
            &[&[[0xB0, 99, 1], [0xB0, 98, 2], [0xB0, 6, 96], [0xB0, 38, 33]], &other[..]].concat()
        ),
        752
    );
}

#[test]
fn encoders_step_in_each_of_their_codings() {
    for (mode, up, down_by_three) in
        [(Mode::Relative, 1, 125), (Mode::RelativeOffset, 65, 61), (Mode::RelativeSigned, 1, 67)]
    {
        assert_eq!(Rig::new("cc/9", mode, 0.5, 0).play(&[[0xB0, 9, up], [0xB0, 9, down_by_three]]), 490);
        assert_eq!(Rig::new("cc/9", mode, 0.5, 5).play(&[[0xB0, 9, up]]), 750);
    }
}

#[test]
fn a_control_takes_over_only_where_it_meets_the_value() {
    let mut rig = Rig::new("cc/7", Mode::Pickup, 0.5, 0);
    assert_eq!(rig.play(&[[0xB0, 7, 127], [0xB0, 7, 90]]), 500);
    assert_eq!(rig.play(&[[0xB0, 7, 50]]), 394);
    assert_eq!(rig.play(&[[0xB0, 7, 127]]), 1000);
    rig.place.position = 0.2;
    assert_eq!(rig.play(&[[0xB0, 7, 120]]), 200);
    assert_eq!(rig.play(&[[0xB0, 7, 26]]), 205);
}

#[test]
fn a_range_limits_and_inverts() {
    let mapping = Mapping::new(Param::Tempo.into(), SURFACE, 1, Control::Controller(7), Mode::Absolute);
    let mut rig = Rig::with(Mapping { range: [0.75, 0.25], ..mapping }, 0.25, 0);
    assert_eq!((rig.feedback(0), rig.play(&[[0xB0, 7, 0]])), (vec![[0xB0, 7, 127]], 750));
}

#[test]
fn a_motor_follows_others_and_never_the_hand_that_is_on_it() {
    let mut rig = Rig::new("bend", Mode::Pickup, 0.5, 0);
    assert_eq!(rig.feedback(0), [[0xE0, 0, 64]]);
    assert_eq!(rig.play(&[[0xE0, 0, 68], [0xE0, 0, 96]]), 750);
    assert!(rig.feedback(1000).is_empty());
    rig.play(&[[0xE0, 0, 97]]);
    rig.place.position = 0.0;
    assert!(rig.feedback(100).is_empty());
    assert_eq!((rig.feedback(300), rig.feedback(300)), (vec![[0xE0, 0, 0]], vec![]));
    rig.surfaces.greet(&SURFACE);
    assert_eq!(rig.feedback(0), [[0xE0, 0, 0]]);
}

#[test]
fn a_button_toggles_and_its_light_follows() {
    let mut rig = Rig::new("note/16", Mode::Toggle, 0.0, 2);
    let press = [[0x90, 16, 127], [0x80, 16, 0]];
    assert_eq!((rig.play(&press), rig.feedback(0)), (1000, vec![[0x90, 16, 127]]));
    assert_eq!((rig.play(&press), rig.feedback(0)), (0, vec![[0x90, 16, 0]]));
}

#[test]
fn learning_tells_the_kinds_of_control_apart() {
    let learn = |steps: u32, messages: &[[u8; 3]]| {
        let (mut learner, now) = (Learner::new(Param::Tempo.into(), steps), Instant::now());
        messages.iter().for_each(|message| _ = learner.hear(&SURFACE, *message, now));
        assert_eq!(learner.result(now), None);
        let mapping = learner.result(now + Duration::from_secs(3)).unwrap();
        format!("{} {} {}", mapping.channel, mapping.control, mapping.mode)
    };
    assert_eq!(learn(0, &[[0xB2, 7, 1], [0xB0, 8, 2], [0xB2, 7, 2]]), "3 cc/7 pickup");
    assert_eq!(learn(0, &[[0xB0, 39, 127], [0xB0, 7, 1], [0xB0, 39, 0]]), "1 cc14/7 pickup");
    assert_eq!(learn(0, &[[0xB0, 99, 1], [0xB0, 98, 2], [0xB0, 6, 3]]), "1 nrpn/130 pickup");
    assert_eq!(learn(0, &[[0x90, 104, 127], [0xE4, 0, 9]]), "5 bend pickup");
    assert_eq!(learn(0, &[[0xB0, 16, 127], [0xB0, 16, 127]]), "1 cc/16 relative");
    assert_eq!(learn(0, &[[0xB0, 16, 65], [0xB0, 16, 65], [0xB0, 16, 63]]), "1 cc/16 relative-offset");
    assert_eq!(learn(0, &[[0xB0, 16, 1], [0xB0, 16, 1], [0xB0, 16, 65]]), "1 cc/16 relative-signed");
    assert_eq!(learn(0, &[[0xB0, 16, 1], [0xB0, 16, 127]]), "1 cc/16 relative");
    assert_eq!(learn(0, &[[0xB0, 16, 4], [0xB0, 16, 4], [0xB0, 16, 5], [0xB0, 16, 5]]), "1 cc/16 pickup");
    assert_eq!(learn(2, &[[0x90, 16, 127]]), "1 note/16 toggle");
    assert_eq!(learn(2, &[[0xB0, 80, 127], [0xB0, 80, 0]]), "1 cc/80 toggle");
    assert_eq!(learn(2, &[[0xB0, 80, 127]]), "1 cc/80 absolute");
}

#[test]
fn a_fader_without_a_motor_does_not_take_over_because_it_was_sent_feedback() {
    let mut rig = Rig::new("cc/7", Mode::Pickup, 0.2, 0);
    assert_eq!((rig.feedback(0).len(), rig.play(&[[0xB0, 7, 126], [0xB0, 7, 1]])), (1, 200));
}

#[test]
fn half_a_14_bit_value_counts_only_where_the_other_half_is_known() {
    let mut rig = Rig::new("cc14/7", Mode::Absolute, 0.75, 0);
    assert_eq!(rig.play(&[[0xB0, 39, 5]]), 750);
    rig.feedback(1000);
    assert_eq!(rig.play(&[[0xB0, 39, 0]]), 742);
    rig.surfaces.greet(&SURFACE);
    assert_eq!(rig.play(&[[0xB0, 39, 100]]), 742);
}

#[test]
fn a_pedal_toggles_once_on_its_way_down() {
    let mut rig = Rig::new("cc/64", Mode::Toggle, 0.0, 2);
    assert_eq!(rig.play(&[30, 70, 100, 120, 127, 90, 0].map(|value| [0xB0, 64, value])), 1000);
    assert_eq!([127, 127].map(|value| rig.play(&[[0xB0, 64, value]])), [0, 1000]);
}

#[test]
fn a_bank_that_could_hold_no_scene_is_passed_over() {
    let mut selector = SceneSelector::default();
    let places = [[0xB0, 0, 121], [0xC0, 2, 0], [0xB0, 32, 1], [0xC0, 2, 0]]
        .map(|bytes| selector.hear(&SURFACE, bytes));
    assert_eq!(places, [None, Some(2), None, Some(130)]);
}
